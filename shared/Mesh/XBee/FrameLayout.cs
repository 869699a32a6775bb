using static Ceibo.XBee.FrameField;

namespace Ceibo.XBee
{
    /// <summary>
    /// The fixed fields of each frame type, in wire order. Reading and writing both follow this table, but for <see cref="FrameParser"/>'s
    /// short cut.
    /// </summary>
    internal sealed class FrameLayout
    {
        public const int OneWirePayloadBytes = 11;
        private const int UpdatePayloadBytes = 10;

        private static FrameLayout LocalCommand;
        private static FrameLayout Transmit;
        private static FrameLayout ExplicitTransmit;
        private static FrameLayout RemoteCommand;
        private static FrameLayout SourceRoute;
        private static FrameLayout CommandResponse;
        private static FrameLayout ModemStatus;
        private static FrameLayout TransmitStatus;
        private static FrameLayout Received;
        private static FrameLayout ExplicitData;
        private static FrameLayout RemoteResponse;
        private static FrameLayout Authenticated;
        private static FrameLayout Registration;
        private static FrameLayout JoinNotice;

        public readonly FrameField[] Fields;

        /// <summary>The bytes that the type and the fixed fields take.</summary>
        public readonly int HeaderBytes = 1;

        private FrameLayout(params FrameField[] fields)
        {
            Fields = fields;
            foreach (FrameField field in fields)
            {
                HeaderBytes += Width(field);
            }
        }

        public static void FillTables()
        {
            LocalCommand = new FrameLayout(FrameId, Command);
            Transmit = new FrameLayout(FrameId, Address64, Address16, Radius, Options);
            ExplicitTransmit = new FrameLayout(
                FrameId, Address64, Address16, SourceEndpoint, DestinationEndpoint, Cluster, Profile, Radius, Options);
            RemoteCommand = new FrameLayout(FrameId, Address64, Address16, Options, Command);
            SourceRoute = new FrameLayout(FrameId, Address64, Address16, Options);
            CommandResponse = new FrameLayout(FrameId, Command, Status);
            ModemStatus = new FrameLayout(Status);
            TransmitStatus = new FrameLayout(FrameId, Address16, Retries, Status, Discovery);
            Received = new FrameLayout(Address64, Address16, Options);
            ExplicitData = new FrameLayout(
                Address64, Address16, SourceEndpoint, DestinationEndpoint, Cluster, Profile, Options);
            RemoteResponse = new FrameLayout(FrameId, Address64, Address16, Command, Status);
            Authenticated = new FrameLayout(Address64, Address16, Status);
            Registration = new FrameLayout(FrameId, Status);
            JoinNotice = new FrameLayout(Parent16, Address16, Address64, Status);
        }

        public static int Width(FrameField field)
        {
            return field == Address64 ? 8
                : field == Address16 || field == Parent16 || field == Cluster || field == Profile || field == Command ? 2
                : 1;
        }

        /// <summary>Null for a type that is not known.</summary>
        public static FrameLayout Of(int type)
        {
            return type switch
            {
                FrameType.ExplicitData => ExplicitData,
                FrameType.Data or FrameType.IoSample or FrameType.OneWireSensor or FrameType.Identification => Received,
                FrameType.RouteRecord or FrameType.UpdateStatus or FrameType.ManyToOneHeard => Received,
                FrameType.Command or FrameType.QueuedCommand => LocalCommand,
                FrameType.Transmit => Transmit,
                FrameType.ExplicitTransmit => ExplicitTransmit,
                FrameType.RemoteCommand => RemoteCommand,
                FrameType.SourceRoute => SourceRoute,
                FrameType.CommandResponse => CommandResponse,
                FrameType.ModemStatus => ModemStatus,
                FrameType.TransmitStatus => TransmitStatus,
                FrameType.RemoteResponse => RemoteResponse,
                FrameType.Authenticated => Authenticated,
                FrameType.Registration => Registration,
                FrameType.JoinNotice => JoinNotice,
                _ => null,
            };
        }

        /// <summary>Whether the payload is long enough, for the types whose payload has a fixed shape.</summary>
        public static bool PayloadFits(ApiFrame frame)
        {
            return frame.Type switch
            {
                FrameType.RouteRecord or FrameType.SourceRoute => frame.Count > 0 && frame.Count > 2 * frame.Data[frame.Offset],
                FrameType.OneWireSensor => frame.Count >= OneWirePayloadBytes,
                FrameType.UpdateStatus => frame.Count >= UpdatePayloadBytes,
                _ => true,
            };
        }
    }
}
