using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Network;

namespace Ceibo.Monitoring
{
    /// <summary>Shares the air among the background questions to the mesh: one at a time, so that each RSSI has one source.</summary>
    internal sealed class MonitorStage : IHealthSource
    {
        public readonly Discovery Discovery;
        public readonly NeighborReader Neighbors;
        public readonly Inspector Inspector;
        public readonly Prober Prober;
        public readonly JoinControl Joins;

        public MonitorStage(MeshNetwork network, GatewayConfig config, IAlarmSink alarms)
        {
            Discovery = new Discovery(network.Line, network.Radio, config.Monitor);
            Neighbors = new NeighborReader(network.Line, network.Transmitter, network.Nodes, network.Links);
            Inspector = new Inspector(network.Transmitter, Neighbors, network.Nodes, config.Monitor);
            Prober = new Prober(network, config.Monitor);
            Joins = new JoinControl(network, alarms);
            Inspector.JoinTimeRead = Joins.OnJoinTime;
            network.Radio.BecameReady += OnRadioReady;
        }

        /// <summary>Starts at most one question. Call it only while the air is free.</summary>
        public void TrySend(long nowMs)
        {
            Joins.Tick(nowMs);
            bool waiting = Discovery.IsRunning || Prober.IsWaiting || Inspector.IsWaiting;
            if (!waiting && !Discovery.TryStart(nowMs) && !Prober.TrySend(nowMs))
            {
                Inspector.TrySend(nowMs);
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            counters.Whole("neighbor_tables_failed", Neighbors.Failures)
                .Whole("probes_sent", Prober.Sent)
                .Whole("probes_failed", Prober.Failed);
        }

        private void OnRadioReady(long nowMs)
        {
            Discovery.Restart();
            Joins.OnRadioReady(nowMs);
        }
    }
}
