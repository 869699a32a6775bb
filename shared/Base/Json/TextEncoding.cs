using System;

namespace Ceibo.Json
{
    /// <summary>Turns text as Notepad and PowerShell save it into UTF-8, the only encoding that nanoFramework has.</summary>
    internal static class TextEncoding
    {
        public const int HighSurrogate = 0xD800;
        public const int LowSurrogate = 0xDC00;
        public const int AfterSurrogates = 0xE000;

        private const int ByteOrderMark = 0xFEFF;
        private const int Replacement = 0xFFFD;
        private const int LastCode = 0x10FFFF;
        private const int LongestWesternRun = 2;

        // Windows-1252 differs from Latin-1 only from 0x80 to 0x9F.
        private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

        /// <summary>Well-formed UTF-8 without a byte-order mark. It is the same array when nothing had to change.</summary>
        public static byte[] ToUtf8(byte[] bytes)
        {
            // JSON starts with an ASCII character, so without a mark the zeros around it give the encoding away.
            if (bytes.Length >= 2)
            {
                if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] != 0 && bytes[1] == 0))
                {
                    return FromUnits(bytes, 0, bytes.Length >= 4 && bytes[2] == 0 && bytes[3] == 0 ? 4 : 2, false);
                }

                if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || bytes[0] == 0)
                {
                    return FromUnits(bytes, 0, bytes[1] == 0 ? 4 : 2, true);
                }
            }

            int start = 0;
            while (start + 2 < bytes.Length && bytes[start] == 0xEF && bytes[start + 1] == 0xBB && bytes[start + 2] == 0xBF)
            {
                start += 3;
            }

            if (!Utf8.IsWellFormed(bytes, start, bytes.Length))
            {
                return FromUnits(bytes, start, 1, false);
            }

            return start == 0 ? bytes : Slice(bytes, start, bytes.Length - start);
        }

        /// <summary>Writes one character as UTF-8, and returns the position after it.</summary>
        public static int Put(byte[] target, int at, int code)
        {
            int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
            int lead = following == 0 ? 0 : 0xFF80 >> following;
            target[at++] = (byte)(lead | (code >> (6 * following)));
            while (following-- > 0)
            {
                target[at++] = (byte)(0x80 | ((code >> (6 * following)) & 0x3F));
            }

            return at;
        }

        public static int JoinSurrogates(int high, int low) => 0x10000 + ((high - HighSurrogate) << 10) + (low - LowSurrogate);

        public static byte[] Slice(byte[] bytes, int start, int count)
        {
            byte[] slice = new byte[count];
            Array.Copy(bytes, start, slice, 0, count);
            return slice;
        }

        /// <summary>Whether <see cref="ToUtf8"/> has to guess that these are in Windows-1252.</summary>
        public static bool IsCodePage(byte[] bytes) =>
            bytes.Length >= 2 && bytes[0] != 0 && bytes[1] != 0 && bytes[0] < 0xFE && !Utf8.IsWellFormed(bytes, 0, bytes.Length);

        /// <summary>
        /// The first line that speaks against that guess, or 0. Western text has no long runs of accents, none of
        /// the bytes that lead Japanese kana, and no UTF-8 mixed in.
        /// </summary>
        public static int FirstLineNotWestern(byte[] bytes)
        {
            int line = 1;
            int run = 0;
            for (int at = 0; at < bytes.Length; at++)
            {
                int code = bytes[at];
                line += code == '\n' ? 1 : 0;
                run = code < 0x80 ? 0 : run + 1;
                if (run > 0 && (run > LongestWesternRun || code is >= 0x81 and <= 0x83 || Utf8.SequenceLength(bytes, at, bytes.Length) > 0))
                {
                    return line;
                }
            }

            return 0;
        }

        /// <summary>Units of one byte are Windows-1252, of two UTF-16, and of four UTF-32.</summary>
        private static byte[] FromUnits(byte[] bytes, int at, int unitBytes, bool bigEndian)
        {
            byte[] utf8 = new byte[unitBytes == 4 ? bytes.Length : 3 * (bytes.Length / unitBytes)];
            int length = 0;
            for (; at + unitBytes <= bytes.Length; at += unitBytes)
            {
                int code = Unit(bytes, at, unitBytes, bigEndian);
                if (unitBytes == 1 && code >= 0x80 && code < 0xA0)
                {
                    code = Windows1252[code - 0x80];
                }
                else if (code >= HighSurrogate && code < AfterSurrogates)
                {
                    int low = unitBytes == 2 && at + 4 <= bytes.Length ? Unit(bytes, at + 2, 2, bigEndian) : 0;
                    bool paired = code < LowSurrogate && low >= LowSurrogate && low < AfterSurrogates;
                    code = paired ? JoinSurrogates(code, low) : Replacement;
                    at += paired ? 2 : 0;
                }

                if (code != ByteOrderMark || length > 0)
                {
                    length = Put(utf8, length, code < 0 || code > LastCode ? Replacement : code);
                }
            }

            return Slice(utf8, 0, length);
        }

        private static int Unit(byte[] bytes, int at, int unitBytes, bool bigEndian)
        {
            int code = 0;
            for (int i = 0; i < unitBytes; i++)
            {
                code = (code << 8) | bytes[bigEndian ? at + i : at + unitBytes - 1 - i];
            }

            return code;
        }
    }
}
