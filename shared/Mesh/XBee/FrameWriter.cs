namespace Ceibo.XBee
{
    /// <summary>Turns an <see cref="ApiFrame"/> into the bytes of the wire.</summary>
    internal sealed class FrameWriter
    {
        /// <summary>Holds the frame last written.</summary>
        public readonly byte[] Wire = new byte[2 * (Framing.MaxBodyBytes + Framing.OverheadBytes)];

        private bool _escaped;
        private int _length;
        private int _sum;

        /// <summary>Returns how many bytes of <see cref="Wire"/> the frame takes, or 0 when it is too long to send.</summary>
        public int Write(ApiFrame frame, int apiMode)
        {
            FrameLayout layout = FrameLayout.Of(frame.Type);
            int bodyBytes = (layout == null ? 1 : layout.HeaderBytes) + frame.Count;
            if (bodyBytes > Framing.MaxBodyBytes)
            {
                return 0;
            }

            _escaped = apiMode == Framing.EscapedMode;
            Wire[0] = Framing.Start;
            _length = 1;
            Put(bodyBytes >> 8);
            Put(bodyBytes);
            _sum = 0;
            Put(frame.Type);
            for (int i = 0; layout != null && i < layout.Fields.Length; i++)
            {
                long value = ValueOf(frame, layout.Fields[i]);
                for (int shift = 8 * (FrameLayout.Width(layout.Fields[i]) - 1); shift >= 0; shift -= 8)
                {
                    Put((int)((value >> shift) & 0xFF));
                }
            }

            for (int i = 0; i < frame.Count; i++)
            {
                Put(frame.Data[frame.Offset + i]);
            }

            Put(0xFF - (_sum & 0xFF));
            return _length;
        }

        public static long ValueOf(ApiFrame frame, FrameField field)
        {
            return field switch
            {
                FrameField.FrameId => frame.FrameId,
                FrameField.Address64 => frame.Address64,
                FrameField.Address16 => frame.Address16,
                FrameField.Parent16 => frame.Parent16,
                FrameField.SourceEndpoint => frame.SourceEndpoint,
                FrameField.DestinationEndpoint => frame.DestinationEndpoint,
                FrameField.Cluster => frame.Cluster,
                FrameField.Profile => frame.Profile,
                FrameField.Radius => frame.Radius,
                FrameField.Options => frame.Options,
                FrameField.Command => frame.Command,
                FrameField.Status => frame.Status,
                FrameField.Retries => frame.Retries,
                _ => frame.Discovery,
            };
        }

        private void Put(int value)
        {
            value &= 0xFF;
            _sum += value;
            if (_escaped && (value == Framing.Start || value == Framing.Escape || value == Framing.Xon || value == Framing.Xoff))
            {
                Wire[_length++] = Framing.Escape;
                value ^= Framing.EscapeMask;
            }

            Wire[_length++] = (byte)value;
        }
    }
}
