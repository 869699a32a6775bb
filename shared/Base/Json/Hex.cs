namespace Ceibo.Json
{
    /// <summary>Upper-case hex, as addresses and binary data appear in topics and payloads.</summary>
    internal static class Hex
    {
        private static readonly char[] Digits = "0123456789ABCDEF".ToCharArray();

        public static string Of16(int value) => Of(value, 4);

        public static string Of64(long value) => Of(value, 16);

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

        private static string Of(long value, int digits)
        {
            char[] text = new char[digits];
            for (int i = digits - 1; i >= 0; i--)
            {
                text[i] = Digits[(int)(value & 0x0F)];
                value >>= 4;
            }

            return new string(text);
        }
    }
}
