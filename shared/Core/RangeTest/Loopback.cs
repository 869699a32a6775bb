using Ceibo.Network;
using Ceibo.Radio;
using Ceibo.XBee;

namespace Ceibo.RangeTest
{
    /// <summary>
    /// One loopback packet on its way. Its echo and its transmit status come in either order, and the
    /// status of a failure takes longer than the timeout, so the packet lasts until both are settled.
    /// </summary>
    internal sealed class Loopback
    {
        /// <summary>0 while no packet is on its way.</summary>
        public int Number;

        public bool Echoed;
        public bool Delivered;
        public bool Failed;

        /// <summary>The coordinator's reading of the echo, or 0.</summary>
        public int RssiDbm;

        private readonly RadioCall _status;
        private long _sentAtMs;

        public Loopback()
        {
            _status = new RadioCall(OnStatus);
        }

        public bool AwaitsStatus => _status.IsOpen;

        public PacketFate Fate => Echoed ? PacketFate.Received : Failed ? PacketFate.TxError : PacketFate.Lost;

        public void Send(Transmitter transmitter, RangeTestRecord test, int number, long nowMs)
        {
            Number = number;
            Echoed = Delivered = Failed = false;
            RssiDbm = 0;
            _sentAtMs = nowMs;
            transmitter.Send(
                _status,
                test.Node,
                Zigbee.DigiProfile,
                Zigbee.LoopbackCluster,
                EchoPayload.Create(test.Number, number, test.Packets.PayloadBytes),
                nowMs);
        }

        public long AgeMs(long nowMs) => nowMs - _sentAtMs;

        private void OnStatus(ApiFrame status, long nowMs)
        {
            Delivered = status != null && status.Status == Zigbee.Ok;
            Failed = status != null && !Delivered;
        }
    }
}
