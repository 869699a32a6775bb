namespace Ceibo.XBee
{
    /// <summary>The bytes that delimit and escape a frame.</summary>
    internal static class Framing
    {
        public const int EscapedMode = 2;
        public const byte Start = 0x7E;
        public const byte Escape = 0x7D;
        public const byte EscapeMask = 0x20;
        public const byte Xon = 0x11;
        public const byte Xoff = 0x13;

        /// <summary>The start byte, the length and the checksum.</summary>
        public const int OverheadBytes = 4;

        /// <summary>
        /// The longest type and fields: a fragmented packet of 255 bytes with room to spare. Any greater length is noise.
        /// </summary>
        public const int MaxBodyBytes = 320;

        /// <summary>For <c>Array.IndexOf</c>, which searches natively on nanoCLR and takes what it looks for as an object.</summary>
        public static object BoxedStart;
        public static object BoxedEscape;

        public static void FillTables()
        {
            BoxedStart = Start;
            BoxedEscape = Escape;
        }
    }
}
