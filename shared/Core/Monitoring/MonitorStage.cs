using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Monitoring
{
    /// <summary>Shares the air among the background questions to the mesh: one at a time, so that each RSSI has one source.</summary>
    internal sealed class MonitorStage : IHealthSource
    {
        public readonly Discovery Discovery;
        public readonly NeighborReader Neighbors;
        public readonly Inspector Inspector;
        public readonly Prober Prober;
        public readonly JoinWindow Joins;

        private readonly MeshNetwork _network;
        private readonly JoinControl _joinControl;

        // Null when the config forbids it.
        private readonly Readmission _readmission;

        // A node that is asleep again keeps one of these waiting for nearly two minutes.
        private readonly WakeInspector _wakes;
        private readonly WakeInspector _spareWakes;

        public MonitorStage(MeshNetwork network, GatewayConfig config, IAlarmSink alarms, IUplink uplink)
        {
            Discovery = new Discovery(network.Line, network.Radio, config.Monitor);
            Neighbors = new NeighborReader(network.Line, network.Transmitter, network.Nodes, network.Links);
            Inspector = new Inspector(network.Transmitter, Neighbors, network.Nodes, config.Monitor);
            Prober = new Prober(network, config.Monitor);
            Joins = new JoinWindow(network, uplink);
            _network = network;
            _joinControl = new JoinControl(network, alarms);
            _readmission = config.Radio.ReadmitsSleepers ? new Readmission(network, Joins) : null;
            _wakes = new WakeInspector(network);
            _spareWakes = new WakeInspector(network);
            Inspector.JoinTimeRead = _joinControl.OnJoinTime;
            Joins.CoordinatorLimited = nowMs => _joinControl.OnJoinTime(network.Nodes.Coordinator, 0, nowMs);
            network.Radio.BecameReady += OnRadioReady;
            network.Awake += OnAwake;
        }

        /// <summary>Starts at most one question. Call it only while the air is free.</summary>
        public void TrySend(long nowMs)
        {
            _joinControl.Tick(nowMs);
            Joins.Tick(nowMs);
            _readmission?.Tick(nowMs);
            bool waiting = Discovery.IsRunning || Prober.IsWaiting || Inspector.IsWaiting;
            if (!waiting && !Discovery.TryStart(nowMs) && !Prober.TrySend(nowMs))
            {
                Inspector.TrySend(nowMs);
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            Joins.Describe(health, nowMs);
            counters.Whole("neighbor_tables_failed", Neighbors.Failures)
                .Whole("probes_sent", Prober.Sent)
                .Whole("probes_failed", Prober.Failed);
        }

        private void OnRadioReady(long nowMs)
        {
            Discovery.Restart();
            _joinControl.OnRadioReady(nowMs);
            Joins.OnRadioReady(nowMs);
        }

        // A sleeping node cannot wait for the air to be free.
        private void OnAwake(Node node, long nowMs)
        {
            bool maySleep = node.Role == NodeRole.EndDevice || node.Role == NodeRole.Unknown;
            if (maySleep && !node.Has(NodeFlags.Inspected) && _network.Radio.IsReady && !_wakes.TryBegin(node, nowMs))
            {
                _spareWakes.TryBegin(node, nowMs);
            }
        }
    }
}
