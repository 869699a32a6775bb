using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Network
{
    /// <summary>The coordinator and all that is known of the mesh behind it: the parts that every feature on the air works with.</summary>
    internal sealed class MeshNetwork : IHealthSource
    {
        public readonly RadioLine Line;
        public readonly RadioKeeper Radio;
        public readonly NodeTable Nodes;
        public readonly LinkTable Links;
        public readonly MeshLearner Learner;
        public readonly Transmitter Transmitter;
        public readonly RssiSampler Sampler;
        public readonly ResentPackets Resent;
        public readonly UnnamedPackets Unnamed;
        public readonly Departures Departures;

        /// <summary>
        /// Called at a packet from a node that is <see cref="NodeFlags.Awaited"/> or has not been inspected, which is the one
        /// moment when a sleeping node can be reached. The flag is cleared first, so a handler that still waits sets it again.
        /// </summary>
        public NodeHandler Awake;

        public MeshNetwork(GatewayPorts ports, GatewayConfig config, NodeTable nodes, IUplink uplink)
        {
            Line = new RadioLine(ports.Serial, config.Radio);
            Radio = new RadioKeeper(Line, ports, config, uplink);
            Nodes = nodes;
            Links = new LinkTable(config, Nodes, Radio);
            Learner = new MeshLearner(Nodes);
            Transmitter = new Transmitter(Line, Radio, Nodes);
            Sampler = new RssiSampler(Line, Nodes, Links, config.Monitor);
            Resent = new ResentPackets(Line);
            Unnamed = new UnnamedPackets(Transmitter, Radio, Nodes);
            Departures = new Departures(Transmitter, Radio);
            Radio.BecameReady = OnRadioReady;
        }

        /// <summary>Whether a transmission may start now without spoiling an RSSI reading.</summary>
        public bool MaySend => Radio.IsReady && !Sampler.IsBusy;

        /// <summary>Does what follows from the frames just read, and from those that did not come.</summary>
        public void Poll(bool isLineDrained, long nowMs)
        {
            Line.ExpireCalls(isLineDrained, nowMs);
            Radio.Poll(nowMs);
            if (Sampler.HasCandidate && isLineDrained)
            {
                Sampler.Ask(Radio.IsReady, nowMs);
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            Radio.Describe(health, counters, nowMs);
            Line.Describe(health, counters, nowMs);
            counters.Whole("nodes_refused", Nodes.Refused)
                .Whole("links_refused", Links.Refused)
                .Whole("unknown_senders", Learner.UnknownSenders)
                .Whole("unnamed_packets_dropped", Unnamed.Dropped)
                .Whole("resent_packets", Resent.Count)
                .Whole("routes_too_long", Transmitter.RoutesTooLong)
                .Whole("rssi_credited", Sampler.Credited)
                .Whole("rssi_discarded", Sampler.Discarded);
        }

        private void OnRadioReady(long nowMs)
        {
            Nodes.SetCoordinator(Radio.Info.Address, Radio.Info.FamilyOrS2, nowMs);
            Nodes.Coordinator.Set(NodeFlags.OlderLqiScale, (Radio.Info.Compatibility & Zigbee.OlderLqiScale) != 0);
        }
    }
}
