namespace Ceibo.Json
{
    /// <summary>Upper-case hex, as addresses and binary data appear in topics and payloads.</summary>
    internal static class Hex
    {
        private static char[] Digits;

        public static void FillTables() => Digits = "0123456789ABCDEF".ToCharArray();

        public static string Of16(int value) => (value & 0xFFFF).ToString("X4");

        // Formatting is native on nanoCLR, and a fifth of the cost of a loop over the digits.
        public static string Of64(long value) => value.ToString("X16");

        public static string Of(byte[] bytes, int offset, int count)
        {
            char[] text = new char[count * 2];
            for (int i = 0; i < count; i++)
            {
                text[2 * i] = Digits[bytes[offset + i] >> 4];
                text[(2 * i) + 1] = Digits[bytes[offset + i] & 0x0F];
            }

            return count == 0 ? "" : new string(text);
        }
    }
}
