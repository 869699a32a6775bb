using System;

namespace Ceibo.Json
{
    /// <summary>Reads a 64-bit address as people copy it from a label or from XCTU.</summary>
    internal static class AddressText
    {
        private const int Digits = 16;
        private const long Broadcast = 0xFFFF;
        private const long Unknown = -1;

        private static char[] HexDigits;
        private static char[] Separators;

        public static void FillTables()
        {
            HexDigits = "0123456789abcdef".ToCharArray();
            Separators = " :-".ToCharArray();
        }

        /// <summary>
        /// Sixteen hex digits in either case, with any spaces, colons or hyphens between them. Returns 0 for
        /// other text, and for the addresses that name no single radio.
        /// </summary>
        public static long Parse(string text)
        {
            string digits = text.Trim().ToLower();
            if (digits.Length != Digits)
            {
                digits = string.Concat((digits.StartsWith("0x") ? digits.Substring(2) : digits).Split(Separators));
            }

            long address = digits.Length == Digits && digits.Trim(HexDigits) == "" ? (long)Convert.ToUInt64(digits, 16) : 0;
            return address == Broadcast || address == Unknown ? 0 : address;
        }
    }
}
