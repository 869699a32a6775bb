using Ceibo.Network;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.RangeTest
{
    /// <summary>The packets of one range test: sends them on time, matches their echoes, and reads both radios' RSSI.</summary>
    internal sealed class RangeTestRun
    {
        // A failure takes about five seconds to be reported, and packets keep their pace meanwhile.
        private const int MostOnTheirWay = 8;

        // Each packet for a node that is asleep takes one of the radio's few places for up to 105 s.
        private const int MostOnTheirWayToSleeper = 3;

        // After this many failures in a row, the radio is left to look for the node afresh.
        private const int FailuresToDoubtAddress = 3;

        // Room for one other question and its answer before the next packet.
        private const int FreeAirMs = 400;

        public readonly RangeTestRecord Record;

        private readonly MeshNetwork _network;
        private readonly Loopback[] _packets;
        private readonly RadioCall _remoteRssi;

        // An echoed packet waits in the first for its acknowledgement, and in the second for the reading.
        private Loopback _toMeasure;
        private Loopback _measuring;
        private bool _isRemoteRssiDue;
        private int _started;
        private int _failuresInRow;
        private long _nextSendMs;

        public RangeTestRun(MeshNetwork network, RangeTestRecord record, long nowMs)
        {
            _network = network;
            Record = record;
            _packets = new Loopback[record.Node.MaySleep ? MostOnTheirWayToSleeper : MostOnTheirWay];
            _remoteRssi = new RadioCall(OnRemoteRssi);
            _nextSendMs = nowMs;
            for (int i = 0; i < _packets.Length; i++)
            {
                _packets[i] = new Loopback();
            }
        }

        public bool IsOver => !HasMoreToSend && (IsIdle || (StopsWaiting && _started == Record.Sent));

        private bool HasMoreToSend => _started < Record.Packets.Count && Record.Interruption == null && !Record.FoundAsleep;

        // Nobody who cancels a test should wait minutes for the radio to give up.
        private bool StopsWaiting => Record.Interruption != null && Record.Node.MaySleep;

        private bool IsIdle => _started == Record.Sent && !_isRemoteRssiDue && !_remoteRssi.IsOpen;

        /// <summary>The air is also free while packets only lie with a sleeping node's parent.</summary>
        public bool LeavesAirFree(long nowMs) =>
            IsIdle ? _nextSendMs - nowMs >= FreeAirMs : nowMs - _nextSendMs > Transmitter.UnicastTimeoutMs && Record.Node.MaySleep;

        public void OnEcho(Node sender, ApiFrame frame, long nowMs)
        {
            int number = sender == Record.Node ? EchoPayload.Number(frame, Record.Number, Record.Packets.PayloadBytes) : 0;
            Loopback packet = number == 0 ? null : Find(number);
            if (packet == null || packet.Echoed || packet.AgeMs(nowMs) > Record.Packets.TimeoutMs)
            {
                return;
            }

            packet.Echoed = true;
            Record.RoundTrip.Add((int)packet.AgeMs(nowMs));
            if (sender.Route != null && sender.Route.Length >= Record.Hops)
            {
                Record.Hops = sender.Route.Length + 1;
            }

            _toMeasure = packet;
            Measure(nowMs);
        }

        /// <summary>
        /// Call it after each transmit status. Of a packet's echo and its acknowledgement, the later is
        /// left in the DB register, so that is the one to measure.
        /// </summary>
        public void Measure(long nowMs)
        {
            if (_toMeasure == null || _toMeasure.AwaitsStatus)
            {
                return;
            }

            if (!_toMeasure.Failed && !_network.Sampler.IsAsking)
            {
                _measuring = _toMeasure;
                _network.Sampler.Offer(Record.Node, null, OnLocalRssi, nowMs);
            }

            _toMeasure = null;
        }

        /// <summary>Returns a packet whose fate has just been counted, or null.</summary>
        public Loopback Poll(bool isLineDrained, long nowMs)
        {
            Loopback settled = Settle(nowMs);
            if (settled != null || !isLineDrained || !_network.MaySend)
            {
                _isRemoteRssiDue &= _network.Radio.IsReady;
                return settled;
            }

            if (_isRemoteRssiDue)
            {
                _isRemoteRssiDue = false;
                _network.Transmitter.Query(_remoteRssi, Record.Node, Transmitter.RouteOf(Record.Node), At.Rssi, nowMs);
            }
            else if (HasMoreToSend && nowMs >= _nextSendMs && Find(0) != null)
            {
                // After a stall the pace starts afresh, with no burst to catch up.
                _nextSendMs = (nowMs - _nextSendMs > Record.Packets.IntervalMs / 2 ? nowMs : _nextSendMs) + Record.Packets.IntervalMs;
                Find(0).Send(_network.Transmitter, Record, ++_started, nowMs);
            }

            return null;
        }

        private Loopback Settle(long nowMs)
        {
            foreach (Loopback packet in _packets)
            {
                bool waits = packet.Echoed
                    ? packet == _measuring && _network.Sampler.IsBusy
                    : packet.AgeMs(nowMs) <= Record.Packets.TimeoutMs;
                if (packet.Number == 0 || (packet.AwaitsStatus && !StopsWaiting) || waits)
                {
                    continue;
                }

                packet.Number = 0;
                _toMeasure = _toMeasure == packet ? null : _toMeasure;
                _isRemoteRssiDue |= packet.Echoed && !_remoteRssi.IsOpen;
                _failuresInRow = packet.Fate == PacketFate.TxError ? _failuresInRow + 1 : 0;
                if (_failuresInRow == FailuresToDoubtAddress)
                {
                    Record.Node.Set(NodeFlags.AddressInDoubt, true);
                }

                bool waitedInVain = !packet.Delivered && !packet.Echoed && packet.AgeMs(nowMs) > Transmitter.UnicastTimeoutMs;
                Record.FoundAsleep |= waitedInVain && Record.Node.MaySleep;
                Record.Count(packet.Fate);
                return packet;
            }

            return null;
        }

        private Loopback Find(int number)
        {
            foreach (Loopback packet in _packets)
            {
                if (packet.Number == number)
                {
                    return packet;
                }
            }

            return null;
        }

        private void OnLocalRssi(int rssiDbm)
        {
            _measuring.RssiDbm = rssiDbm;
            Record.LocalRssi.Add(rssiDbm);
        }

        private void OnRemoteRssi(ApiFrame reply, long nowMs)
        {
            if (RssiSampler.Dbm(reply) != 0)
            {
                Record.RemoteRssi.Add(RssiSampler.Dbm(reply));
            }
        }
    }
}
