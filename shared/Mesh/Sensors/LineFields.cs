using System;
using Ceibo.Config;
using Ceibo.Json;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Finds a sensor's number in a serial line such as <c>T=21.5;H=80</c>, <c>T:22.5, H:79.5</c> or <c>{"T": -3.25}</c>. It works
    /// on bytes, since the line may hold anything. What is not plainly a number is left out, and never read in part.
    /// </summary>
    internal static class LineFields
    {
        private const int End = -1;
        private const int LongestNumber = 40;
        private const double Largest = 1e12;

        // The first byte of ° in UTF-8, and all of it in Latin-1.
        private const int DegreeLead = 0xC2;
        private const int LatinDegree = 0xB0;

        /// <summary>The value in the line of a <see cref="ReadingRecord"/>, or <see cref="NodeSensors.NoValue"/>.</summary>
        public static double Read(byte[] record, SensorConfig sensor)
        {
            byte[] key = Utf8.Encode(sensor.Field);
            object first = key[0];
            int from = ReadingRecord.BodyAt;
            while (from < record.Length)
            {
                int at = Array.IndexOf(record, first, from, record.Length - from);
                if (at < 0)
                {
                    break;
                }

                int valueAt = ValueAt(record, at, key);
                double number = valueAt < 0 ? NodeSensors.NoValue : NumberAt(record, valueAt, sensor.Unit);
                if (number >= -Largest && number <= Largest)
                {
                    return sensor.ValueOf(number, 0);
                }

                from = at + 1;
            }

            return NodeSensors.NoValue;
        }

        private static int ByteAt(byte[] line, int at) => at < line.Length ? line[at] : End;

        private static bool IsQuote(int code) => code is '"' or '\'';

        private static bool IsDigit(int code) => code is >= '0' and <= '9';

        private static bool IsInWord(int code) =>
            code is (>= '0' and <= '9') or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z') or '_' or '.' or '-';

        private static int SkipDigits(byte[] line, int at)
        {
            while (at < line.Length && (uint)(line[at] - '0') <= 9)
            {
                at++;
            }

            return at;
        }

        private static int SkipSpace(byte[] line, int at)
        {
            while (at < line.Length && line[at] is (byte)' ' or (byte)'\t')
            {
                at++;
            }

            return at;
        }

        private static bool Holds(byte[] line, int at, byte[] word)
        {
            int same = 0;
            while (same < word.Length && at + same < line.Length && line[at + same] == word[same])
            {
                same++;
            }

            return same == word.Length;
        }

        /// <summary>Where the value starts if the whole key stands here, with its <c>=</c> or <c>:</c>; else −1.</summary>
        private static int ValueAt(byte[] line, int at, byte[] key)
        {
            int before = at > ReadingRecord.BodyAt ? line[at - 1] : ' ';
            if (IsInWord(before) || !Holds(line, at, key))
            {
                return -1;
            }

            // In JSON a key is quoted, so anything else that looks like one is part of some text.
            at += key.Length;
            bool isQuoted = IsQuote(before) && ByteAt(line, at) == before;
            if (!isQuoted && line[ReadingRecord.BodyAt] == '{' && ByteAt(line, SkipSpace(line, ReadingRecord.BodyAt + 1)) == '"')
            {
                return -1;
            }

            at = SkipSpace(line, isQuoted ? at + 1 : at);
            if (ByteAt(line, at) is not ('=' or ':'))
            {
                return -1;
            }

            at = SkipSpace(line, at + 1);
            return IsQuote(ByteAt(line, at)) ? at + 1 : at;
        }

        private static double NumberAt(byte[] line, int at, string unit)
        {
            int sign = ByteAt(line, at);
            int digitsAt = sign is '-' or '+' ? at + 1 : at;
            int point = SkipDigits(line, digitsAt);
            int end = EndOfFraction(line, point);
            if (end < 0 || (point == digitsAt && end <= point + 1))
            {
                return NodeSensors.NoValue;
            }

            int exponentAt = ByteAt(line, end + 1) is '-' or '+' ? end + 2 : end + 1;
            end = ByteAt(line, end) is 'e' or 'E' && IsDigit(ByteAt(line, exponentAt)) ? SkipDigits(line, exponentAt) : end;
            if (end - at > LongestNumber || !EndsNumber(line, end, unit))
            {
                return NodeSensors.NoValue;
            }

            byte[] digits = TextEncoding.Slice(line, digitsAt, end - digitsAt);
            if (point < end && line[point] == ',')
            {
                digits[point - digitsAt] = (byte)'.';
            }

            double size = JsonScalar.ReadNumber(Utf8.Decode(digits, 0, digits.Length));
            return sign == '-' ? -size : size;
        }

        /// <summary>The position after any decimals, or −1 when a comma leaves the number in doubt.</summary>
        private static int EndOfFraction(byte[] line, int point)
        {
            int mark = ByteAt(line, point);
            int end = mark is '.' or ',' ? SkipDigits(line, point + 1) : point;
            if (mark != ',')
            {
                return end;
            }

            // A comma mostly parts two fields. 21,5 has a decimal comma, but 1,234 may be thousands, and 1,2,3 is a list.
            int next = ByteAt(line, end);
            return end == point + 1 || next is '=' or ':' ? point
                : end == point + 4 || (next == ',' && IsDigit(ByteAt(line, end + 1))) ? -1
                : end;
        }

        // The sensor's own unit may follow a number, as in 21.5C or 80%.
        private static bool EndsNumber(byte[] line, int at, string unit)
        {
            if (ByteAt(line, at) is End or ' ' or '\t' or ';' or ',' or '}' or ']' or ')' or '"' or '\'' or '|' or '&' or '%' or LatinDegree
                || (line[at] == DegreeLead && ByteAt(line, at + 1) == LatinDegree))
            {
                return true;
            }

            byte[] suffix = Utf8.Encode(unit?.TrimStart('°') ?? "");
            return suffix.Length > 0 && Holds(line, at, suffix) && !IsInWord(ByteAt(line, at + suffix.Length));
        }
    }
}
