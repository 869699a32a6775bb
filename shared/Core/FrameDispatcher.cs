using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Monitoring;
using Ceibo.Network;
using Ceibo.Radio;
using Ceibo.RangeTest;
using Ceibo.Sensors;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo
{
    /// <summary>Hands each frame from the radio to the part that it concerns.</summary>
    internal sealed class FrameDispatcher : IHealthSource
    {
        private readonly RadioLine _line;
        private readonly RadioKeeper _radio;
        private readonly NodeTable _nodes;
        private readonly MeshLearner _learner;
        private readonly RssiSampler _sampler;
        private readonly SensorStage _sensors;
        private readonly NeighborReader _neighbors;
        private readonly RangeTester _tester;
        private readonly IoSample _sample = new IoSample();
        private int _ignoredPackets;

        public FrameDispatcher(MeshNetwork network, SensorStage sensors, NeighborReader neighbors, RangeTester tester)
        {
            _line = network.Line;
            _radio = network.Radio;
            _nodes = network.Nodes;
            _learner = network.Learner;
            _sampler = network.Sampler;
            _sensors = sensors;
            _neighbors = neighbors;
            _tester = tester;
        }

        public void Dispatch(ApiFrame frame, long nowMs)
        {
            switch (frame.Type)
            {
                case FrameType.ExplicitData:
                case FrameType.Data:
                case FrameType.IoSample:
                case FrameType.OneWireSensor:
                case FrameType.Identification:
                    _sampler.OnReception();
                    OnPacket(frame, nowMs);
                    break;
                case FrameType.RouteRecord:
                    _sampler.OnReception();
                    _learner.OnRouteRecord(frame, nowMs);
                    break;
                case FrameType.CommandResponse:
                    OnCommandResponse(frame, nowMs);
                    break;
                case FrameType.RemoteResponse:
                    _sampler.OnReception();
                    OnRemoteResponse(frame, nowMs);
                    break;
                case FrameType.TransmitStatus:
                    _sampler.OnReception();
                    _line.Calls.Deliver(frame, nowMs);
                    _tester.Current?.Measure(nowMs);
                    break;
                case FrameType.ModemStatus:
                    _radio.OnModemStatus(frame.Status, nowMs);
                    break;
                default:
                    _sampler.OnReception();
                    break;
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs) => counters.Whole("ignored_packets", _ignoredPackets);

        private void OnPacket(ApiFrame frame, long nowMs)
        {
            int cluster = frame.DigiCluster;
            Node sender = _learner.HearSender(frame, nowMs);

            // These two name their node themselves, so they count also when the radio could not.
            if (cluster == Zigbee.IdentificationCluster)
            {
                Expect(_learner.OnNodeRecord(frame, nowMs));
            }
            else if (cluster < 0 && frame.ZdoCluster == Zigbee.DeviceAnnounce)
            {
                Expect(_learner.OnDeviceAnnounce(frame, nowMs));
            }
            else if (sender == null)
            {
                KeepReading(_nodes.StandIn(frame.Address64), cluster, frame, nowMs);
            }
            else if (cluster == Zigbee.IoSampleCluster)
            {
                OnSample(sender, frame, nowMs);
            }
            else
            {
                OnOtherPacket(sender, cluster, frame, nowMs);
            }

            // A broadcast is repeated by every router, so nothing tells which of them was heard.
            if (sender != null && (frame.Options & Zigbee.ReceivedBroadcast) == 0)
            {
                Measure(sender, nowMs);
            }
        }

        private void KeepReading(Node standIn, int cluster, ApiFrame frame, long nowMs)
        {
            if (standIn != null && cluster == Zigbee.IoSampleCluster && _sample.Parse(frame.Data, frame.Offset, frame.Count))
            {
                _sensors.OnSample(standIn, _sample, nowMs);
            }
            else if (standIn != null && (cluster == Zigbee.DataCluster || cluster == Zigbee.OneWireCluster))
            {
                _sensors.OnData(standIn, frame.Data, frame.Offset, frame.Count, nowMs);
            }
        }

        private void OnSample(Node sender, ApiFrame frame, long nowMs)
        {
            IoSample sample = _sample;
            if (!sample.Parse(frame.Data, frame.Offset, frame.Count))
            {
                _line.MalformedFrames++;
                return;
            }

            _sensors.OnSample(sender, sample, nowMs);
            if (sample.HasSupply)
            {
                _nodes.SetSupply(sender, sender.SupplyMv, nowMs);
            }
        }

        private void OnOtherPacket(Node sender, int cluster, ApiFrame frame, long nowMs)
        {
            if ((cluster == Zigbee.DataCluster || cluster == Zigbee.LoopbackCluster) && _tester.TakeEcho(sender, frame, nowMs))
            {
                return;
            }

            if (cluster == Zigbee.DataCluster || cluster == Zigbee.OneWireCluster)
            {
                _sensors.OnData(sender, frame.Data, frame.Offset, frame.Count, nowMs);
            }
            else if (frame.ZdoCluster == Zigbee.NeighborResponse)
            {
                Expect(_neighbors.OnPage(sender, frame, nowMs));
            }
            else
            {
                _ignoredPackets++;
            }
        }

        private void OnCommandResponse(ApiFrame frame, long nowMs)
        {
            _line.Calls.Deliver(frame, nowMs);
            if (frame.Command == At.Discover && frame.HasValue)
            {
                _sampler.OnReception();
                Expect(_learner.OnNodeRecord(frame, nowMs));
            }
        }

        private void OnRemoteResponse(ApiFrame frame, long nowMs)
        {
            _line.Calls.Deliver(frame, nowMs);
            Node sender = frame.Status == Zigbee.RemoteUnreachable ? null : _learner.HearSender(frame, nowMs);
            if (sender != null)
            {
                Measure(sender, nowMs);
            }
        }

        // A node under test is often on the move, so it says nothing of a link; the test takes its own readings.
        private void Measure(Node sender, long nowMs)
        {
            Node lastHop = _learner.TakeLastHop(sender);
            if (lastHop != null && _tester.Current?.Record.Node != sender)
            {
                _sampler.Offer(sender, lastHop, null, nowMs);
            }
        }

        private void Expect(bool wellFormed) => _line.MalformedFrames += wellFormed ? 0 : 1;
    }
}
