namespace Ceibo.XBee
{
    /// <summary>The ZDO broadcast of a node that has joined or taken a new 16-bit address.</summary>
    internal sealed class DeviceAnnounce
    {
        private const int PayloadBytes = 12;
        private const int FullFunctionDevice = 0x02;

        public int Sequence;
        public int Address16;
        public long Address64;
        public int Capability;

        public NodeRole Role => (Capability & FullFunctionDevice) != 0 ? NodeRole.Router : NodeRole.EndDevice;

        /// <summary>Returns null when the payload is cut short.</summary>
        public static DeviceAnnounce Parse(ApiFrame frame)
        {
            return frame.Count < PayloadBytes ? null : new DeviceAnnounce
            {
                Sequence = frame.Data[frame.Offset],
                Address16 = Bytes.Little16(frame.Data, frame.Offset + 1),
                Address64 = Bytes.Little64(frame.Data, frame.Offset + 3),
                Capability = frame.Data[frame.Offset + 11],
            };
        }
    }
}
