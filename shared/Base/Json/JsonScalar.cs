using System;

namespace Ceibo.Json
{
    /// <summary>
    /// Reads strings and numbers: all of a config's, and those of a request that nanoFramework.Json gets wrong. It throws on
    /// <c>\/</c> and most <c>\u</c> escapes, adds quotes to text that starts with one, cuts characters beyond U+FFFF, takes long text
    /// with digits for a date, throws on large integers, and leaves fractions to a parser that does not round as the desktop's does.
    /// </summary>
    internal static class JsonScalar
    {
        /// <summary>The quote, boxed once for <c>Array.IndexOf</c>, which is native on nanoCLR.</summary>
        public static object Quote;

        private const int NotAnEscape = -1;
        private const int UnicodeEscapeLength = 6;
        private const int ShortestDateLength = 18;
        private const int LongestPlainInteger = 8;
        private const int MantissaDigits = 18;

        // No setting comes near 1e60, and stopping there keeps infinity out of both runtimes.
        private const int LargestExponent = 60;

        private static char[] ExponentMarks;
        private static char[] Point;

        public static void FillTables()
        {
            Quote = (byte)'"';
            ExponentMarks = "eE".ToCharArray();
            Point = ".".ToCharArray();
        }

        /// <summary>Whether the library can be trusted with this value.</summary>
        public static bool IsPlain(JsonValue value)
        {
            byte[] text = value.Bytes;
            int start = value.Start;
            int end = value.End;
            int first = text[start];
            if (first == '{' || first == '[')
            {
                return false;
            }

            if (first == 't' || first == 'f' || first == 'n')
            {
                return true;
            }

            bool mayBeDate = end - start - 2 >= ShortestDateLength;
            for (int at = start; at < end; at++)
            {
                int code = text[at];
                bool isDigit = code >= '0' && code <= '9';
                bool awkward = first == '"'
                    ? code == '\\' || code >= 0xEF || (mayBeDate && (isDigit || code == '('))
                    : !isDigit || end - start > LongestPlainInteger;
                if (awkward)
                {
                    return false;
                }
            }

            return true;
        }

        /// <summary>A checked string, from its opening quote to just after its closing one.</summary>
        public static string ReadString(byte[] text, int start, int end)
        {
            byte[] utf8 = new byte[end - start];
            int length = 0;
            int at = start + 1;
            while (at < end - 1)
            {
                if (text[at] == '\\')
                {
                    int code = ReadEscape(text, at);
                    length = TextEncoding.Put(utf8, length, code);
                    at += EscapeLength(text, at, code);
                }
                else
                {
                    utf8[length++] = text[at++];
                }
            }

            return Utf8.DecodeLong(utf8, 0, length);
        }

        /// <summary>The character that the backslash here stands for, or −1. A surrogate pair is one escape.</summary>
        public static int ReadEscape(byte[] text, int at)
        {
            int letter = at + 1 < text.Length ? text[at + 1] : ' ';
            if (letter != 'u')
            {
                int index = letter < ' ' || letter > 'z' ? -1 : "\"\\/bfnrt".IndexOf((char)letter);
                return index < 0 ? NotAnEscape : "\"\\/\b\f\n\r\t"[index];
            }

            int code = ReadUnit(text, at);
            if (code < TextEncoding.HighSurrogate || code >= TextEncoding.AfterSurrogates)
            {
                return code;
            }

            int low = ReadUnit(text, at + UnicodeEscapeLength);
            bool paired = code < TextEncoding.LowSurrogate && low >= TextEncoding.LowSurrogate && low < TextEncoding.AfterSurrogates;
            return paired ? TextEncoding.JoinSurrogates(code, low) : NotAnEscape;
        }

        public static int EscapeLength(byte[] text, int at, int code) =>
            text[at + 1] != 'u' ? 2 : code > 0xFFFF ? 2 * UnicodeEscapeLength : UnicodeEscapeLength;

        /// <summary>The position after the number that starts here, or −1 when it is not written as JSON wants it.</summary>
        public static int EndOfNumber(byte[] text, int at, int end)
        {
            int first = text[at] == '-' ? at + 1 : at;
            at = EndOfDigits(text, first, end);
            if (at < 0 || (text[first] == '0' && at > first + 1))
            {
                return -1;
            }

            if (at < end && text[at] == '.')
            {
                at = EndOfDigits(text, at + 1, end);
            }

            if (at > 0 && at < end && (text[at] | 0x20) == 'e')
            {
                bool hasSign = at + 1 < end && (text[at + 1] == '+' || text[at + 1] == '-');
                at = EndOfDigits(text, at + (hasSign ? 2 : 1), end);
            }

            return at;
        }

        /// <summary>
        /// A checked number. Up to 15 digits it is the nearest double: one exact integer scaled by one exact power of ten.
        /// </summary>
        public static double ReadNumber(string number)
        {
            int exponent = 0;
            if (number.IndexOfAny(ExponentMarks) >= 0)
            {
                string[] halves = number.Split(ExponentMarks);
                number = halves[0];
                string size = halves[1].TrimStart('+', '-', '0');
                exponent = (size.Length > 3 ? 1000 : Convert.ToInt32("0" + size, 10)) * (halves[1][0] == '-' ? -1 : 1);
            }

            string[] parts = number.Split(Point);
            string digits = string.Concat(parts);
            exponent -= parts.Length > 1 ? parts[1].Length : 0;
            if (digits.Length > MantissaDigits)
            {
                string significant = digits.TrimStart('-', '0');
                int dropped = significant.Length > MantissaDigits ? significant.Length - MantissaDigits : 0;
                digits = (digits[0] == '-' ? "-0" : "0") + significant.Substring(0, significant.Length - dropped);
                exponent += dropped;
            }

            double mantissa = Convert.ToInt64(digits, 10);
            return exponent < 0 ? mantissa / PowerOfTen(-exponent) : mantissa * PowerOfTen(exponent);
        }

        private static double PowerOfTen(int exponent)
        {
            long[] powers = JsonText.PowersOfTen;
            int known = exponent < powers.Length ? exponent : powers.Length - 1;
            double power = powers[known];
            for (; known < exponent && known < LargestExponent; known++)
            {
                power *= 10;
            }

            return power;
        }

        /// <summary>−1 when there is no digit.</summary>
        private static int EndOfDigits(byte[] text, int start, int end)
        {
            int at = start;
            while (at < end && (uint)(text[at] - '0') <= 9)
            {
                at++;
            }

            return at > start ? at : -1;
        }

        /// <summary>The value of a hex digit, or −1.</summary>
        private static int HexDigit(int code)
        {
            int lower = code | 0x20;
            return code >= '0' && code <= '9' ? code - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
        }

        private static int ReadUnit(byte[] text, int at)
        {
            if (at + UnicodeEscapeLength > text.Length || text[at] != '\\' || text[at + 1] != 'u')
            {
                return NotAnEscape;
            }

            int code = 0;
            for (int i = 2; i < UnicodeEscapeLength; i++)
            {
                int digit = HexDigit(text[at + i]);
                if (digit < 0)
                {
                    return NotAnEscape;
                }

                code = (code << 4) | digit;
            }

            return code;
        }
    }
}
