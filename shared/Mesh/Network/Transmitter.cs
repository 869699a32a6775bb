using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Network
{
    /// <summary>Sends to nodes, each time behind a source route: as the gateway sets it up, a radio of any family holds only one.</summary>
    internal sealed class Transmitter
    {
        /// <summary>A unicast fails within 4.8 s; looking up an address and a route can come before that.</summary>
        public const int UnicastTimeoutMs = 12000;

        /// <summary>To a sleeping node it takes 3 × (50 × NH + 1.2 × SP) ms, which is 105 s with the longest SP.</summary>
        public const int SleeperTimeoutMs = 112000;

        /// <summary>A later answer follows a retry, for which the radio may have found another way.</summary>
        public const int FirstAttemptMs = 1500;

        private const long NoRadioAddress64 = 1;

        private readonly RadioLine _line;
        private readonly RadioKeeper _radio;
        private readonly NodeTable _nodes;
        private readonly ApiFrame _frame = new ApiFrame();

        // The radio outlives a restart of the gateway, and its route with it.
        private bool _mayHoldRoute = true;

        public Transmitter(RadioLine line, RadioKeeper radio, NodeTable nodes)
        {
            _line = line;
            _radio = radio;
            _nodes = nodes;
        }

        /// <summary>Sends that went without their route, because it had more relays than the radio takes.</summary>
        public int RoutesTooLong { get; private set; }

        /// <summary>The node's own route, or null to let the radio search for the node.</summary>
        public static ushort[] RouteOf(Node node) => node.Has(NodeFlags.AddressInDoubt) ? null : node.Route;

        /// <summary>
        /// Reads a setting of a node. Returns the node from which it will hear the query, or null when that is not known.
        /// </summary>
        public Node Query(RadioCall call, Node node, ushort[] route, int command, long nowMs) =>
            Command(call, node, route, command, null, 0, nowMs);

        /// <summary>As <see cref="Query"/>, for a command that may have a value.</summary>
        public Node Command(RadioCall call, Node node, ushort[] route, int command, byte[] value, int options, long nowMs)
        {
            Node lastHop = Address(node, route);
            _frame.Type = FrameType.RemoteCommand;
            _frame.Command = command;
            _frame.SetPayload(value);
            Call(call, node, options, nowMs);
            return lastHop;
        }

        /// <summary>Whether an answered <see cref="Query"/> can be trusted to have arrived from the node that it returned.</summary>
        public bool ArrivedAsRouted(RadioCall call, Node node, Node lastHop, long nowMs)
        {
            // No frame can pin a direct route, so for that the node's own route record has to agree.
            return lastHop != null && nowMs - call.SentAtMs < FirstAttemptMs
                && (lastHop != _nodes.Coordinator || node.Route == Routes.Direct);
        }

        /// <summary>Sends a packet, on the Digi profile or as a ZDO request. The call's reply is its transmit status.</summary>
        public void Send(RadioCall call, Node node, int profile, int cluster, byte[] payload, long nowMs)
        {
            Address(node, RouteOf(node));
            Explicit(profile, cluster, payload);
            Call(call, node, 0, nowMs);
        }

        /// <summary>Sends a ZDO request to a radio that need not be in the table. Only its answer tells that it arrived.</summary>
        public void SendZdo(long address64, int address16, int cluster, byte[] payload)
        {
            if (_mayHoldRoute)
            {
                _mayHoldRoute = false;
                DisplaceRoute();
            }

            _frame.Address64 = address64;
            _frame.Address16 = address16;
            _frame.Options = 0;
            Explicit(Zigbee.ZdoProfile, cluster, payload);
            _line.Send(_frame);
        }

        public void BroadcastToRouters(int zdoCluster, byte[] payload)
        {
            _frame.Address64 = Zigbee.BroadcastAddress64;
            _frame.Address16 = Zigbee.AllRoutersAddress16;
            _frame.Options = 0;
            Explicit(Zigbee.ZdoProfile, zdoCluster, payload);
            _line.Send(_frame);
        }

        private void Call(RadioCall call, Node node, int options, long nowMs)
        {
            bool sleeps = node.MaySleep;
            _frame.Options = sleeps ? options | Zigbee.ExtendedTimeout : options;
            _line.Call(call, _frame, sleeps ? SleeperTimeoutMs : UnicastTimeoutMs, nowMs);
        }

        private void Explicit(int profile, int cluster, byte[] payload)
        {
            _frame.Type = FrameType.ExplicitTransmit;
            _frame.SourceEndpoint = _frame.DestinationEndpoint = profile == Zigbee.ZdoProfile ? Zigbee.ZdoEndpoint : Zigbee.DigiEndpoint;
            _frame.Profile = profile;
            _frame.Cluster = cluster;
            _frame.SetPayload(payload);
        }

        /// <summary>
        /// Prepares the radio and the frame for a node. Returns the last hop of the way, or null when the radio chooses it.
        /// </summary>
        private Node Address(Node node, ushort[] route)
        {
            int address16 = route == null && node.Has(NodeFlags.AddressInDoubt) ? Zigbee.UnknownAddress16 : node.Address16;
            bool usable = route != null && address16 != Zigbee.UnknownAddress16;
            if (usable && route.Length > _radio.Info.FamilyOrS2.MaxRelays(_radio.Info.Firmware))
            {
                RoutesTooLong++;
                usable = false;
            }

            bool relayed = usable && route.Length > 0;
            if (relayed)
            {
                SendRoute(node.Address, address16, route);
            }
            else if (_mayHoldRoute)
            {
                DisplaceRoute();
            }

            _mayHoldRoute = relayed;
            _frame.Address64 = node.Address;
            _frame.Address16 = address16;
            return relayed ? _nodes.Find16(route[0]) : usable ? _nodes.Coordinator : null;
        }

        /// <summary>
        /// The radio would go on using the route that it holds, for its node and its relays, even through a relay that
        /// has died. No frame removes a route, and one without relays is ignored, so a route to nowhere takes its place.
        /// </summary>
        private void DisplaceRoute()
        {
            int unused = Zigbee.HighestAddress16;
            while (_nodes.Find16(unused) != null || _nodes.Find16(unused - 1) != null)
            {
                unused--;
            }

            SendRoute(NoRadioAddress64, unused, new[] { (ushort)(unused - 1) });
        }

        private void SendRoute(long address64, int address16, ushort[] route)
        {
            _frame.Type = FrameType.SourceRoute;
            _frame.Options = 0;
            _frame.Address64 = address64;
            _frame.Address16 = address16;
            _frame.SetPayload(Routes.ToPayload(route));
            _line.Send(_frame);
        }
    }
}
