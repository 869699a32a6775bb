namespace Ceibo.XBee
{
    /// <summary>
    /// One API frame, in either direction. <see cref="FrameLayout"/> says which fields a type has; the others
    /// keep whatever they held. An instance is reused for every frame, so that reading allocates nothing.
    /// </summary>
    internal sealed class ApiFrame
    {
        public int Type;
        public int FrameId;

        /// <summary>The remote end: the source of a received frame, the destination of a sent one.</summary>
        public long Address64;
        public int Address16;
        public int Parent16;
        public int SourceEndpoint;
        public int DestinationEndpoint;
        public int Cluster;
        public int Profile;
        public int Radius;
        public int Options;
        public int Command;
        public int Status;
        public int Retries;
        public int Discovery;

        /// <summary>What follows the fixed fields. In a received frame it lasts only until the next is read.</summary>
        public byte[] Data;
        public int Offset;
        public int Count;

        /// <summary>An AT response's value, of which the last four bytes count.</summary>
        public int Value
        {
            get
            {
                int value = 0;
                for (int i = 0; i < Count; i++)
                {
                    value = (value << 8) | Data[Offset + i];
                }

                return value;
            }
        }

        /// <summary>An AT response that succeeded and carries a value.</summary>
        public bool HasValue => Status == Zigbee.Ok && Count > 0;

        /// <summary>
        /// The Digi cluster of a received packet, or −1 for any other. With AO=1 the radio sends the
        /// same payloads inside explicit frames, and this makes the two forms one.
        /// </summary>
        public int DigiCluster
        {
            get
            {
                switch (Type)
                {
                    case FrameType.ExplicitData:
                        return Profile == Zigbee.DigiProfile ? Cluster : -1;
                    case FrameType.Data:
                        return Zigbee.DataCluster;
                    case FrameType.IoSample:
                        return Zigbee.IoSampleCluster;
                    case FrameType.OneWireSensor:
                        return Zigbee.OneWireCluster;
                    case FrameType.Identification:
                        return Zigbee.IdentificationCluster;
                    default:
                        return -1;
                }
            }
        }

        /// <summary>The ZDO cluster of a received packet, or −1 for any other.</summary>
        public int ZdoCluster =>
            Type == FrameType.ExplicitData && Profile == Zigbee.ZdoProfile && DestinationEndpoint == Zigbee.ZdoEndpoint ? Cluster : -1;

        public void SetPayload(byte[] data)
        {
            Data = data;
            Offset = 0;
            Count = data == null ? 0 : data.Length;
        }
    }
}
