namespace Ceibo.XBee
{
    /// <summary>How a node describes itself, in an answer to ND and in an identification.</summary>
    internal sealed class NodeRecord
    {
        public const int ButtonEvent = 1;

        private const int AddressBytes = 10;
        private const int TailBytes = 8;

        public int Address16;
        public long Address64;

        /// <summary>Where the name stands in the frame's data. It may hold any bytes but zero.</summary>
        public int NameOffset;
        public int NameCount;
        public int Parent16;
        public int DeviceType;

        /// <summary>The event that caused an identification; in an answer to ND, a status.</summary>
        public int Event;
        public int Profile;
        public int Manufacturer;

        /// <summary>Where the fields that the NO setting appends begin. Only their length tells which they are.</summary>
        public int OptionalOffset;

        /// <summary>Returns null when the payload is cut short.</summary>
        public static NodeRecord Parse(ApiFrame frame)
        {
            byte[] data = frame.Data;
            int end = frame.Offset + frame.Count;
            int name = frame.Offset + AddressBytes;
            int at = name;
            while (at < end && data[at] != 0)
            {
                at++;
            }

            if (at + 1 + TailBytes > end)
            {
                return null;
            }

            return new NodeRecord
            {
                Address16 = Bytes.Big16(data, frame.Offset),
                Address64 = Bytes.Big64(data, frame.Offset + 2),
                NameOffset = name,
                NameCount = at - name,
                Parent16 = Bytes.Big16(data, at + 1),
                DeviceType = data[at + 3],
                Event = data[at + 4],
                Profile = Bytes.Big16(data, at + 5),
                Manufacturer = Bytes.Big16(data, at + 7),
                OptionalOffset = at + 1 + TailBytes,
            };
        }
    }
}
