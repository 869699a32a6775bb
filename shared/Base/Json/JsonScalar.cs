using System.Text;

namespace Ceibo.Json
{
    /// <summary>
    /// Reads the strings and numbers that nanoFramework.Json gets wrong. It throws on <c>\/</c> and most <c>\u</c> escapes, adds
    /// quotes to text that starts with one, cuts characters beyond U+FFFF, takes long text with digits for a date,
    /// throws on large integers, and leaves fractions to a parser that does not round as the desktop's does.
    /// </summary>
    internal static class JsonScalar
    {
        private const int NotAnEscape = -1;
        private const int UnicodeEscapeLength = 6;
        private const int ShortestDateLength = 18;
        private const int LongestPlainInteger = 8;
        private const long FullMantissa = 100000000000000000;

        // No setting comes near 1e60, and stopping there keeps infinity out of both runtimes.
        private const int LargestExponent = 60;

        /// <summary>Whether the library can be trusted with this value.</summary>
        public static bool IsPlain(byte[] text, int start, int end)
        {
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

            return length == 0 ? "" : Encoding.UTF8.GetString(utf8, 0, length);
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

        /// <summary>
        /// A checked number. Up to 15 digits it is the nearest double: one exact integer scaled by one exact power of ten.
        /// </summary>
        public static double ReadNumber(byte[] text, int start, int end)
        {
            long mantissa = 0;
            int exponent = 0;
            bool inFraction = false;
            int at = text[start] == '-' ? start + 1 : start;
            for (; at < end && text[at] != 'e' && text[at] != 'E'; at++)
            {
                if (text[at] == '.')
                {
                    inFraction = true;
                }
                else if (mantissa < FullMantissa)
                {
                    mantissa = (mantissa * 10) + (text[at] - '0');
                    exponent -= inFraction ? 1 : 0;
                }
                else if (!inFraction)
                {
                    exponent++;
                }
            }

            exponent += at < end ? ReadExponent(text, at + 1, end) : 0;
            double power = 1;
            for (int i = 0; i < (exponent < 0 ? -exponent : exponent) && i < LargestExponent; i++)
            {
                power *= 10;
            }

            double signed = text[start] == '-' ? -mantissa : mantissa;
            return exponent < 0 ? signed / power : signed * power;
        }

        /// <summary>The value of a hex digit, or −1.</summary>
        public static int HexDigit(int code)
        {
            int lower = code | 0x20;
            return code >= '0' && code <= '9' ? code - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
        }

        private static int ReadExponent(byte[] text, int start, int end)
        {
            int size = 0;
            for (int at = start; at < end && size < 1000; at++)
            {
                size = text[at] < '0' ? 0 : (size * 10) + (text[at] - '0');
            }

            return text[start] == '-' ? -size : size;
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
