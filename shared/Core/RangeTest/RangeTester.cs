using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.RangeTest
{
    /// <summary>Runs one range test at a time, for the button or a request, and publishes its progress and result.</summary>
    internal sealed class RangeTester : IRequestHandler
    {
        // Test numbers start from the boot count, so that a result from before a restart is not taken for a new one.
        private const int NumbersPerBoot = 1000;
        private const int BootsNumbered = 2000000;

        // An echo can wait this long in a parent's buffer.
        private const int LateEchoMs = 30000;

        public IRangeTestWatcher Watcher;

        /// <summary>Null between tests.</summary>
        public RangeTestRun Current;

        private readonly MeshNetwork _network;
        private readonly RangeTestConfig _defaults;
        private readonly IEventSink _events;
        private readonly IUplink _uplink;
        private int _lastNumber;
        private long _echoesUntilMs;

        public RangeTester(MeshNetwork network, RangeTestConfig defaults, IEventSink events, IUplink uplink, long boot)
        {
            _network = network;
            _defaults = defaults;
            _events = events;
            _uplink = uplink;
            _lastNumber = (int)(boot % BootsNumbered) * NumbersPerBoot;
        }

        /// <summary>Starts a test with the config's packets. The radio must be ready, and no test running.</summary>
        public void StartByButton(Node node, long nowMs) => Start(new RangeTestRecord(node, _defaults) { ByButton = true }, nowMs);

        /// <summary>Sends no more packets. The result follows once those on their way are settled.</summary>
        public void Cancel(string reason)
        {
            Current.Record.Interruption ??= reason;
        }

        /// <summary>Returns false when the packet is no echo, but the node's own data.</summary>
        public bool TakeEcho(Node sender, ApiFrame frame, long nowMs)
        {
            bool echo = frame.DigiCluster == Zigbee.LoopbackCluster
                || ((Current != null || nowMs < _echoesUntilMs) && EchoPayload.Resembles(frame));
            if (echo)
            {
                Current?.OnEcho(sender, frame, nowMs);
            }

            return echo;
        }

        /// <summary>Call it while there is a <see cref="Current"/> test.</summary>
        public void Poll(bool isLineDrained, long nowMs)
        {
            if (!_network.Radio.IsReady)
            {
                Cancel("The coordinator stopped.");
            }

            for (Loopback packet = Current.Poll(isLineDrained, nowMs); packet != null; packet = Current.Poll(isLineDrained, nowMs))
            {
                PacketFate fate = packet.Fate;
                JsonFields progress = Current.Record.Counts()
                    .Text("outcome", fate == PacketFate.Received ? "received" : fate == PacketFate.TxError ? "tx_error" : "lost")
                    .Raw("rssi_dbm", packet.RssiDbm == 0 ? null : packet.RssiDbm.ToString());
                _uplink.SendTransient("range-test/progress", progress.ToString());
                Watcher.OnPacket(fate, nowMs);
            }

            if (Current.IsOver)
            {
                End(nowMs);
            }
        }

        /// <summary>Ends a running test at once, with the packets settled so far.</summary>
        public void Abort(string reason, long nowMs)
        {
            if (Current != null)
            {
                Cancel(reason);
                End(nowMs);
            }
        }

        public string Handle(JsonSection request, long nowMs)
        {
            request.Allow("node", "count", "interval_ms", "timeout_ms", "payload_bytes", "distance_m", "cancel");
            if (request.Flag("cancel", false))
            {
                RangeTestRecord running = (Current ?? throw new BadInputException("No range test is running.")).Record;
                Cancel("Cancelled by request.");
                return running.Identity().ToString();
            }

            request.Require("node", "\"0013A20040E43745\"");
            var record = new RangeTestRecord(TestTargets.Named(_network.Nodes, request), _defaults.With(request))
            {
                DistanceM = request.Number("distance_m", 0, 0.1, 100000),
            };
            if (Current != null)
            {
                throw new BadInputException(
                    "A range test to " + Current.Record.Node.Name + " is already running. Wait for its result, or send {\"cancel\":true}.");
            }

            _network.Radio.RequireReady();
            Start(record, nowMs);
            return record.Identity().ToString();
        }

        private void Start(RangeTestRecord record, long nowMs)
        {
            record.Number = ++_lastNumber;
            if (record.DistanceM == 0)
            {
                record.DistanceM = _network.Links.DistanceM(_network.Nodes.Coordinator, record.Node);
                record.TerrainLossDb = _network.Links.TerrainLossDb(_network.Nodes.Coordinator, record.Node);
            }

            Current = new RangeTestRun(_network, record, nowMs);
        }

        private void End(long nowMs)
        {
            RangeTestRecord record = Current.Record;
            Current = null;
            _echoesUntilMs = nowMs + LateEchoMs;
            _events.AddRangeTestResult(record.Result(_network.Links, out Verdict verdict), nowMs);
            Watcher.OnEnded(verdict, record.Interruption != null, nowMs);
        }
    }
}
