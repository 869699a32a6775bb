namespace Ceibo.XBee
{
    /// <summary>Fills an <see cref="ApiFrame"/> from the unescaped bytes between a frame's length and its checksum.</summary>
    internal static class FrameParser
    {
        private const int ExplicitHeaderBytes = 18;

        /// <summary>For an unknown type, the frame gets its type and everything else as payload.</summary>
        public static ParseResult Parse(byte[] body, int length, ApiFrame frame)
        {
            if (body[0] == FrameType.ExplicitData && length >= ExplicitHeaderBytes)
            {
                ReadExplicit(body, length, frame);
                return ParseResult.Parsed;
            }

            FrameLayout layout = FrameLayout.Of(body[0]);
            int headerBytes = layout == null ? 1 : layout.HeaderBytes;
            frame.Type = body[0];
            frame.Data = body;
            frame.Offset = headerBytes;
            frame.Count = length - headerBytes;
            if (layout == null)
            {
                return ParseResult.UnknownType;
            }

            if (length < headerBytes)
            {
                return ParseResult.Malformed;
            }

            ReadFields(layout.Fields, body, frame);
            return FrameLayout.PayloadFits(frame) ? ParseResult.Parsed : ParseResult.Malformed;
        }

        // Every packet comes in this frame, and on nanoCLR walking its layout costs more than reading it.
        private static void ReadExplicit(byte[] body, int length, ApiFrame frame)
        {
            frame.Type = FrameType.ExplicitData;
            frame.Address64 = Bytes.Big64(body, 1);
            frame.Address16 = (body[9] << 8) | body[10];
            frame.SourceEndpoint = body[11];
            frame.DestinationEndpoint = body[12];
            frame.Cluster = (body[13] << 8) | body[14];
            frame.Profile = (body[15] << 8) | body[16];
            frame.Options = body[17];
            frame.Data = body;
            frame.Offset = ExplicitHeaderBytes;
            frame.Count = length - ExplicitHeaderBytes;
        }

        private static void ReadFields(FrameField[] fields, byte[] body, ApiFrame frame)
        {
            int at = 1;
            foreach (FrameField field in fields)
            {
                switch (field)
                {
                    case FrameField.FrameId: frame.FrameId = body[at++]; break;
                    case FrameField.Address64: frame.Address64 = Bytes.Big64(body, at); at += 8; break;
                    case FrameField.Address16: frame.Address16 = (body[at++] << 8) | body[at++]; break;
                    case FrameField.Parent16: frame.Parent16 = (body[at++] << 8) | body[at++]; break;
                    case FrameField.SourceEndpoint: frame.SourceEndpoint = body[at++]; break;
                    case FrameField.DestinationEndpoint: frame.DestinationEndpoint = body[at++]; break;
                    case FrameField.Cluster: frame.Cluster = (body[at++] << 8) | body[at++]; break;
                    case FrameField.Profile: frame.Profile = (body[at++] << 8) | body[at++]; break;
                    case FrameField.Radius: frame.Radius = body[at++]; break;
                    case FrameField.Options: frame.Options = body[at++]; break;
                    case FrameField.Command: frame.Command = (body[at++] << 8) | body[at++]; break;
                    case FrameField.Status: frame.Status = body[at++]; break;
                    case FrameField.Retries: frame.Retries = body[at++]; break;
                    case FrameField.Discovery: frame.Discovery = body[at++]; break;
                }
            }
        }
    }
}
