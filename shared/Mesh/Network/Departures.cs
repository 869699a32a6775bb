using System.Collections;
using Ceibo.Radio;
using Ceibo.Storage;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Network
{
    /// <summary>Tells radios to leave the mesh. One that was asleep or out of reach is told again when it is next heard.</summary>
    internal sealed class Departures
    {
        public const int Capacity = 16;

        /// <summary>Twice the longest sleep that a profile sets.</summary>
        public const int RememberMs = 7200000;

        /// <summary>The radios that have not confirmed yet, or only just have.</summary>
        public int Count;

        private const int Attempts = 5;
        private const int AskAgainMs = 5000;

        // What a radio sent just before it left may arrive after its confirmation.
        private const int LastPacketsMs = 30000;

        // A sequence number, the radio's own address, and options: neither to rejoin nor to take its children along.
        private const int RequestBytes = 10;

        private readonly Transmitter _transmitter;
        private readonly RadioKeeper _radio;
        private readonly ArrayList _waiting = new ArrayList();
        private int _sequence;

        public Departures(Transmitter transmitter, RadioKeeper radio)
        {
            _transmitter = transmitter;
            _radio = radio;
        }

        /// <summary>The node may be taken out of the table straight afterwards.</summary>
        public void Ask(Node node, long nowMs)
        {
            Forget(Find(node.Address) ?? (Count == Capacity ? (Departure)_waiting[0] : null));
            var departure = new Departure { Address = node.Address, UntilMs = nowMs + RememberMs, AttemptsLeft = Attempts };
            _waiting.Add(departure);
            Count++;
            Send(departure, node.Address16, nowMs);

            // A sleeping node's first packet must not go unanswered for having come too soon after this.
            departure.AskAtMs = 0;
        }

        /// <summary>Whether a radio has been told to leave, and has not confirmed it or only just has.</summary>
        public bool Awaits(long address) => Find(address) != null;

        /// <summary>Returns true for a frame from a radio that is to leave, which must not bring it back into the table.</summary>
        public bool Take(ApiFrame frame, long nowMs)
        {
            if (nowMs >= ((Departure)_waiting[0]).UntilMs)
            {
                Forget((Departure)_waiting[0]);
            }

            Departure departure = Find(frame.Address64);
            if (departure == null)
            {
                return false;
            }

            if (frame.ZdoCluster == Zigbee.LeaveResponse)
            {
                departure.AttemptsLeft = 0;
                departure.UntilMs = departure.AskAtMs = nowMs + LastPacketsMs;
                return true;
            }

            // Either it has left and has been let in again, or it will not go. Both make it a node like any other.
            // One that announces itself without having confirmed has only changed its parent, and is asked again.
            bool isDue = nowMs >= departure.AskAtMs;
            if (departure.AttemptsLeft == 0 && (isDue || frame.ZdoCluster == Zigbee.DeviceAnnounce))
            {
                Forget(departure);
                return false;
            }

            if (isDue)
            {
                Send(departure, frame.Address16, nowMs);
            }

            return true;
        }

        private void Send(Departure departure, int address16, long nowMs)
        {
            if (_radio.IsReady)
            {
                byte[] request = new byte[RequestBytes];
                request[0] = (byte)++_sequence;
                LittleEndian.Write(request, 1, 8, departure.Address);
                _transmitter.SendZdo(departure.Address, address16, Zigbee.LeaveRequest, request);
                departure.AttemptsLeft--;
                departure.AskAtMs = nowMs + AskAgainMs;
            }
        }

        private Departure Find(long address)
        {
            for (int i = 0; i < Count; i++)
            {
                if (((Departure)_waiting[i]).Address == address)
                {
                    return (Departure)_waiting[i];
                }
            }

            return null;
        }

        private void Forget(Departure departure)
        {
            if (departure != null)
            {
                _waiting.Remove(departure);
                Count--;
            }
        }

        private sealed class Departure
        {
            public long Address;
            public long UntilMs;
            public long AskAtMs;
            public int AttemptsLeft;
        }
    }
}
