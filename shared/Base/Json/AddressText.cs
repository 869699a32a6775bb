using System.Text;

namespace Ceibo.Json
{
    /// <summary>Reads a 64-bit address as people copy it from a label or from XCTU.</summary>
    internal static class AddressText
    {
        private const int Digits = 16;
        private const long Broadcast = 0xFFFF;
        private const long Unknown = -1;

        /// <summary>
        /// Sixteen hex digits in either case, with any spaces, colons or hyphens between them. Returns 0 for
        /// other text, and for the addresses that name no single radio.
        /// </summary>
        public static long Parse(string text)
        {
            string trimmed = text.Trim().ToLower();
            byte[] bytes = Encoding.UTF8.GetBytes(trimmed);
            long address = 0;
            int digits = 0;
            for (int at = trimmed.StartsWith("0x") ? 2 : 0; at < bytes.Length; at++)
            {
                int code = bytes[at];
                int digit = JsonScalar.HexDigit(code);
                if (digit >= 0)
                {
                    address = (address << 4) | (long)digit;
                    digits++;
                }
                else if (code != ' ' && code != ':' && code != '-')
                {
                    return 0;
                }
            }

            return digits != Digits || address == Broadcast || address == Unknown ? 0 : address;
        }
    }
}
