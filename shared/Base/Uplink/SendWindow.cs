using System.Collections;
using Ceibo.Ports;

namespace Ceibo.Uplink
{
    /// <summary>
    /// The messages that the broker has not acknowledged yet. The client library may never report an acknowledgement,
    /// so a message is sent once more after a while, and a second silence condemns the connection.
    /// </summary>
    internal sealed class SendWindow
    {
        public const int Capacity = 16;

        /// <summary>Readings and state stop here, so that an alarm or a response always finds a place.</summary>
        public const int BulkCapacity = 12;
        public const int ResendAfterMs = 10000;
        public const int DeadlineMs = 30000;

        /// <summary>The places taken. All are, while the client refuses a message, so that none overtakes it.</summary>
        public int Used;
        public bool HasBeenAcknowledged;
        public int Resends;

        // The library keeps a little memory for each unacknowledged id until its client is closed.
        private const int MaxResendsPerConnection = 500;

        private readonly ArrayList _flights = new ArrayList();
        private IBrokerConnection _connection;
        private Flight _refused;
        private int _resendsBefore;
        private bool _holdsAcknowledged;

        /// <summary>Forgets all flights. <paramref name="connection"/> is null between connections.</summary>
        public void Reset(IBrokerConnection connection)
        {
            _connection = connection;
            _flights.Clear();
            _refused = null;
            _resendsBefore = Resends;
            Used = 0;
        }

        public void Send(Flight flight, long nowMs)
        {
            for (int i = 0; flight.Retain && i < _flights.Count; i++)
            {
                var earlier = (Flight)_flights[i];
                earlier.IsExpendable |= earlier.Retain && earlier.Topic == flight.Topic;
            }

            flight.SinceMs = nowMs;
            _flights.Add(flight);
            Offer(flight);
        }

        public bool Holds(string topic)
        {
            for (int i = 0; i < _flights.Count; i++)
            {
                if (((Flight)_flights[i]).Topic == topic)
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>Takes the acknowledgements that have come. Returns true when there were any.</summary>
        public bool Poll()
        {
            if (_refused != null)
            {
                Offer(_refused);
            }

            int id = _connection.TakeAcknowledgement();
            if (id == 0)
            {
                return false;
            }

            for (; id != 0; id = _connection.TakeAcknowledgement())
            {
                // Nearly always it is for the oldest message, which can then leave at once.
                var oldest = _flights.Count == 0 ? null : (Flight)_flights[0];
                if (oldest != null && oldest.Id == id && (oldest.Source == null || oldest.Source.Release(oldest.Event)))
                {
                    _flights.RemoveAt(0);
                    HasBeenAcknowledged = true;
                }
                else
                {
                    Acknowledge(id);
                }
            }

            // Events leave in order, so one whose predecessor is still out keeps its place.
            bool mayHoldAcknowledged = _holdsAcknowledged;
            _holdsAcknowledged = false;
            for (int i = 0; mayHoldAcknowledged && i < _flights.Count; i++)
            {
                var flight = (Flight)_flights[i];
                if (flight.IsAcknowledged && (flight.Source == null || flight.Source.Release(flight.Event)))
                {
                    _flights.RemoveAt(i--);
                }
                else
                {
                    _holdsAcknowledged |= flight.IsAcknowledged;
                }
            }

            Used = _refused == null ? _flights.Count : Capacity;
            return true;
        }

        /// <summary>Sends again what is overdue. Returns false when the connection is to be given up.</summary>
        public bool CheckDeadlines(long nowMs)
        {
            for (int i = 0; i < _flights.Count; i++)
            {
                var flight = (Flight)_flights[i];
                long waitedMs = nowMs - flight.SinceMs;
                if (waitedMs < ResendAfterMs || (flight.IsAcknowledged && waitedMs < DeadlineMs))
                {
                    continue;
                }

                if (flight.IsExpendable && flight != _refused)
                {
                    _flights.RemoveAt(i--);
                }
                else if (waitedMs >= DeadlineMs)
                {
                    return false;
                }
                else if (flight.Id != 0 && flight.SecondId == 0)
                {
                    flight.SecondId = _connection.Publish(flight.Topic, flight.Payload, flight.Retain);
                    Resends += flight.SecondId == 0 ? 0 : 1;
                }
            }

            Used = _refused == null ? _flights.Count : Capacity;
            return Resends - _resendsBefore < MaxResendsPerConnection;
        }

        private void Offer(Flight flight)
        {
            flight.Id = _connection.Publish(flight.Topic, flight.Payload, flight.Retain);
            _refused = flight.Id == 0 ? flight : null;
            Used = _refused == null ? _flights.Count : Capacity;
        }

        private void Acknowledge(int id)
        {
            for (int i = 0; i < _flights.Count; i++)
            {
                var flight = (Flight)_flights[i];
                if (flight.Id == id || flight.SecondId == id)
                {
                    flight.IsAcknowledged = _holdsAcknowledged = true;
                    HasBeenAcknowledged = true;
                    return;
                }
            }
        }
    }
}
