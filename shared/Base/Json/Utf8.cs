namespace Ceibo.Json
{
    /// <summary>UTF-8 validation, which nanoFramework's decoder does not do.</summary>
    internal static class Utf8
    {
        /// <summary>The length of the well-formed sequence at this position, or 0 when there is none.</summary>
        public static int SequenceLength(byte[] bytes, int at, int end)
        {
            int lead = bytes[at];
            if (lead < 0x80)
            {
                return 1;
            }

            int length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
            if (length == 0 || at + length > end)
            {
                return 0;
            }

            // The second byte's range rules out overlong forms, surrogates and codes beyond U+10FFFF.
            int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
            int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
            for (int i = 1; i < length; i++)
            {
                if (bytes[at + i] < lowest || bytes[at + i] > highest)
                {
                    return 0;
                }

                lowest = 0x80;
                highest = 0xBF;
            }

            return length;
        }
    }
}
