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
        private readonly MeshNetwork _network;
        private readonly RadioLine _line;
        private readonly RadioKeeper _radio;
        private readonly NodeTable _nodes;
        private readonly MeshLearner _learner;
        private readonly RssiSampler _sampler;
        private readonly ResentPackets _resent;
        private readonly UnnamedPackets _unnamed;
        private readonly Departures _departures;
        private readonly SensorStage _sensors;
        private readonly NeighborReader _neighbors;
        private readonly RangeTester _tester;
        private readonly IoSample _sample = new IoSample();
        private readonly SampleShortcut _shortcut;
        private Load _load;
        private int _ignoredPackets;

        public FrameDispatcher(MeshNetwork network, SensorStage sensors, NeighborReader neighbors, RangeTester tester)
        {
            _network = network;
            _line = network.Line;
            _radio = network.Radio;
            _nodes = network.Nodes;
            _learner = network.Learner;
            _sampler = network.Sampler;
            _resent = network.Resent;
            _unnamed = network.Unnamed;
            _departures = network.Departures;
            _sensors = sensors;
            _neighbors = neighbors;
            _tester = tester;
            _shortcut = new SampleShortcut(_nodes, sensors);
        }

        /// <summary>A busy board reads no RSSI from packets, and an overloaded one no routes either.</summary>
        public void Follow(Load load)
        {
            if (load == Load.Light && _load != Load.Light)
            {
                _shortcut.Forget();
            }

            _load = load;
            _shortcut.SkipsRouteRecords = load == Load.Overloaded;
            _line.Shortcut = load == Load.Light ? null : _shortcut;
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
                    if (_departures.Count == 0 || !_departures.Take(frame, nowMs))
                    {
                        OnPacket(frame, nowMs);
                    }
                    else
                    {
                        _ignoredPackets++;
                    }

                    break;
                case FrameType.RouteRecord:
                    _sampler.OnReception();
                    if (_load != Load.Overloaded && (_departures.Count == 0 || !_departures.Awaits(frame.Address64)))
                    {
                        _learner.OnRouteRecord(frame, nowMs);
                    }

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

        /// <summary>Sees to the packets that wait for their sender's name.</summary>
        public void Tick(long nowMs)
        {
            if (_unnamed.Count != 0)
            {
                ReleaseNamed(nowMs);
                _unnamed.Tick(nowMs);
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs) => counters.Whole("ignored_packets", _ignoredPackets);

        private static bool IsReading(int cluster) =>
            cluster == Zigbee.IoSampleCluster || cluster == Zigbee.DataCluster || cluster == Zigbee.OneWireCluster;

        private void OnPacket(ApiFrame frame, long nowMs)
        {
            int cluster = frame.DigiCluster;
            Node sender = _learner.HearSender(frame, nowMs);
            if (_unnamed.Count != 0)
            {
                // This packet may have named the sender of earlier ones, and must not overtake them.
                ReleaseNamed(nowMs);
            }

            if (cluster == Zigbee.IoSampleCluster && sender != null)
            {
                OnReading(sender, cluster, frame.Data, frame.Offset, frame.Count, nowMs);
                if (_load != Load.Light && frame.Type == FrameType.ExplicitData)
                {
                    _shortcut.Learn(_line.Reader, sender, frame.Count);
                }
            }
            else
            {
                OnOtherPacket(sender, cluster, frame, nowMs);
                if (sender == null)
                {
                    return;
                }
            }

            // A broadcast is repeated by every router, so nothing tells which of them was heard.
            if ((frame.Options & Zigbee.ReceivedBroadcast) == 0)
            {
                Measure(sender, nowMs);
            }

            if ((sender.Flags & (NodeFlags.Inspected | NodeFlags.Awaited)) != NodeFlags.Inspected)
            {
                sender.Flags &= ~NodeFlags.Awaited;
                _network.Awake(sender, nowMs);
            }
        }

        private void OnReading(Node sender, int cluster, byte[] data, int offset, int count, long nowMs)
        {
            if (_resent.IsCopy(sender, data, offset, count, nowMs))
            {
                return;
            }

            IoSample sample = _sample;
            if (cluster != Zigbee.IoSampleCluster)
            {
                _sensors.OnData(sender, data, offset, count, nowMs);
            }
            else if (_sensors.TakeSteady(sender, data, offset, count, nowMs))
            {
                return;
            }
            else if (!sample.Parse(data, offset, count))
            {
                _line.MalformedFrames++;
            }
            else
            {
                _sensors.OnSample(sender, sample, nowMs);
                if (sample.HasSupply)
                {
                    _nodes.SetSupply(sender, sender.SupplyMv, nowMs);
                }
            }
        }

        private void OnOtherPacket(Node sender, int cluster, ApiFrame frame, long nowMs)
        {
            // The first three name their node themselves, so they count also when the radio could not.
            int zdoCluster = frame.ZdoCluster;
            if (cluster == Zigbee.IdentificationCluster)
            {
                Expect(_learner.OnNodeRecord(frame, nowMs));
            }
            else if (zdoCluster == Zigbee.DeviceAnnounce)
            {
                Expect(_learner.OnDeviceAnnounce(frame, nowMs));
            }
            else if (zdoCluster == Zigbee.AddressResponse)
            {
                Expect(_learner.OnAddressResponse(frame, nowMs));
                Tick(nowMs);
            }
            else if (sender == null)
            {
                KeepReading(cluster, frame, nowMs);
            }
            else if ((cluster == Zigbee.DataCluster || cluster == Zigbee.LoopbackCluster) && _tester.TakeEcho(sender, frame, nowMs))
            {
                return;
            }
            else if (IsReading(cluster))
            {
                OnReading(sender, cluster, frame.Data, frame.Offset, frame.Count, nowMs);
            }
            else if (zdoCluster == Zigbee.NeighborResponse)
            {
                Expect(_neighbors.OnPage(sender, frame, nowMs));
            }
            else
            {
                _ignoredPackets++;
            }
        }

        private void KeepReading(int cluster, ApiFrame frame, long nowMs)
        {
            if (!IsReading(cluster))
            {
                return;
            }

            if (frame.Address64 == Zigbee.UnknownAddress64 && frame.Address16 <= Zigbee.HighestAddress16)
            {
                _unnamed.Hold(frame, cluster, nowMs);
                return;
            }

            Node standIn = _nodes.StandIn(frame.Address64);
            if (standIn != null && cluster != Zigbee.IoSampleCluster)
            {
                _sensors.OnData(standIn, frame.Data, frame.Offset, frame.Count, nowMs);
            }
            else if (standIn != null && _sample.Parse(frame.Data, frame.Offset, frame.Count))
            {
                _sensors.OnSample(standIn, _sample, nowMs);
            }
        }

        // Each reading keeps the time of its arrival.
        private void ReleaseNamed(long nowMs)
        {
            for (HeldPacket packet = _unnamed.TakeNamed(); packet != null; packet = _unnamed.TakeNamed())
            {
                Node sender = _nodes.Find16(packet.Address16);
                _nodes.Hear(sender, nowMs);
                OnReading(sender, packet.Cluster, packet.Data, packet.Offset, packet.Data.Length - packet.Offset, packet.ArrivedMs);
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
            bool isSilent = frame.Status == Zigbee.RemoteUnreachable || (_departures.Count != 0 && _departures.Awaits(frame.Address64));
            Node sender = isSilent ? null : _learner.HearSender(frame, nowMs);
            if (sender != null)
            {
                Measure(sender, nowMs);
            }
        }

        // A node under test is often on the move, so it says nothing of a link; the test takes its own readings.
        private void Measure(Node sender, long nowMs)
        {
            // The sampler never hears of the packets that take the shortcut, and any of them would spoil its reading.
            Node lastHop = _load != Load.Light ? null : _learner.TakeLastHop(sender);
            if (lastHop != null && _tester.Current?.Record.Node != sender)
            {
                _sampler.Offer(sender, lastHop, null, nowMs);
            }
        }

        private void Expect(bool wellFormed) => _line.MalformedFrames += wellFormed ? 0 : 1;
    }
}
