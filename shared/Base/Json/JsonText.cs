using System;

namespace Ceibo.Json
{
    /// <summary>JSON's strings and numbers, written the same way by both runtimes.</summary>
    internal static class JsonText
    {
        public static long[] PowersOfTen;

        /// <summary>The ASCII characters that are escaped inside a string.</summary>
        public static char[] EscapedAscii;

        private const int Replacement = 0xFFFD;
        private const byte FirstFourByteLead = 0xF0;
        private const byte LastFourByteLead = 0xF4;
        private const double LargestExact = 9e15;

        // The numbers 00 to 99. Cutting two digits out of these is one native call, and ToString is some fifty instructions.
        private static char[] Pairs;

        private static string[] Tenths;
        private static char[] Zero;

        public static void FillTables()
        {
            PowersOfTen = new long[] { 1, 10, 100, 1000, 10000, 100000, 1000000, 10000000 };
            EscapedAscii = ListEscapedAscii();
            Pairs = ("00010203040506070809101112131415161718192021222324252627282930313233343536373839"
                + "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
                + "8081828384858687888990919293949596979899").ToCharArray();
            Tenths = new string[] { ".0", ".1", ".2", ".3", ".4", ".5", ".6", ".7", ".8", ".9" };
            Zero = "0".ToCharArray();
        }

        public static string Quote(string text)
        {
            // Native code can tell that text needs no escapes. Other text is scanned as bytes, since indexing a string is quadratic on
            // nanoCLR.
            byte[] bytes = Utf8.Encode(text);
            bool isPlain = text.IndexOfAny(EscapedAscii) < 0;
            for (byte lead = FirstFourByteLead; isPlain && bytes.Length != text.Length && lead <= LastFourByteLead; lead++)
            {
                isPlain = Array.IndexOf(bytes, (object)lead) < 0;
            }

            return isPlain ? "\"" + text + "\"" : Quote(bytes, 0, bytes.Length);
        }

        public static string Whole(long value)
        {
            if (value < 100)
            {
                return value >= 10 ? new string(Pairs, 2 * (int)value, 2)
                    : value >= 0 ? new string(Pairs, (2 * (int)value) + 1, 1)
                    : value.ToString();
            }

            return value < 10000 ? Whole(value / 100) + new string(Pairs, 2 * (int)(value % 100), 2) : value.ToString();
        }

        /// <summary><paramref name="steps"/> ÷ <paramref name="stepsPerUnit"/>, which is a power of ten, with all its decimals.</summary>
        public static string Fixed(long steps, int stepsPerUnit)
        {
            // Nearly every temperature and humidity has two digits and a decimal.
            if (stepsPerUnit == 10 && steps >= 100 && steps < 1000)
            {
                return new string(Pairs, 2 * ((int)steps / 10), 2) + Tenths[(int)steps % 10];
            }

            return steps < 0 ? "-" + Fixed(-steps, stepsPerUnit)
                : stepsPerUnit == 1 ? Whole(steps)
                : Whole(steps / stepsPerUnit) + "." + Whole(stepsPerUnit + (steps % stepsPerUnit)).Substring(1);
        }

        /// <summary>Any bytes as a JSON string. What is not UTF-8 becomes U+FFFD.</summary>
        public static string Quote(byte[] bytes, int offset, int count)
        {
            string json = "\"";
            int end = offset + count;
            int plainFrom = offset;
            int at = offset;
            while (at < end)
            {
                int code = bytes[at];
                if (code >= ' ' && code < 0x7F && code != '"' && code != '\\')
                {
                    at++;
                    continue;
                }

                int length = Utf8.SequenceLength(bytes, at, end);
                if (length == 2 || length == 3)
                {
                    at += length;
                    continue;
                }

                json += Plain(bytes, plainFrom, at) + (length == 4 ? SurrogatePair(bytes, at) : Escape(length == 0 ? Replacement : code));
                at += length == 0 ? 1 : length;
                plainFrom = at;
            }

            return json + Plain(bytes, plainFrom, end) + "\"";
        }

        /// <summary>
        /// Rounds to at most seven decimals and drops trailing zeros. Built from whole numbers, because
        /// nanoCLR prints 27.4 with 17 digits and −0.04 as -0.0.
        /// </summary>
        public static string Number(double value, int decimals)
        {
            long unit = PowersOfTen[decimals];
            double size = (value < 0 ? -value : value) * unit;

            // NaN compares as greater on nanoCLR and as nothing on the desktop; both end here.
            if (size > LargestExact || !(size >= 0))
            {
                return decimals > 0 ? Number(value, 0) : "null";
            }

            long scaled = (long)(size + 0.5);
            scaled = value < 0 ? -scaled : scaled;
            return scaled % unit == 0 ? Whole(scaled / unit) : Fixed(scaled, (int)unit).TrimEnd(Zero);
        }

        /// <summary>Adds an item to a comma-separated list that starts empty.</summary>
        public static string Append(string list, string json) => list == "" ? json : list + "," + json;

        private static char[] ListEscapedAscii()
        {
            char[] list = new char[' ' + 3];
            for (int code = 0; code < ' '; code++)
            {
                list[code] = (char)code;
            }

            "\"\\\u007F".ToCharArray().CopyTo(list, ' ');
            return list;
        }

        private static string Plain(byte[] bytes, int from, int to) => from == to ? "" : Utf8.Decode(bytes, from, to - from);

        private static string Escape(int code)
        {
            return code == '"' ? "\\\""
                : code == '\\' ? "\\\\"
                : code == '\n' ? "\\n"
                : "\\u" + Hex.Of16(code);
        }

        // Characters beyond U+FFFF are escaped, since nanoCLR's strings do not carry them reliably.
        private static string SurrogatePair(byte[] bytes, int at)
        {
            int code = ((bytes[at] & 0x07) << 18) | ((bytes[at + 1] & 0x3F) << 12) | ((bytes[at + 2] & 0x3F) << 6) | (bytes[at + 3] & 0x3F);
            code -= 0x10000;
            return Escape(0xD800 + (code >> 10)) + Escape(0xDC00 + (code & 0x3FF));
        }
    }
}
