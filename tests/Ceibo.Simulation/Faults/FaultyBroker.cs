using Ceibo.Ports;

namespace Ceibo.Simulation.Faults;

/// <summary>A bad network and a careless client library in front of a broker. What is on its way when a connection ends is lost.</summary>
internal sealed class FaultyBroker(IBroker broker, Func<long> nowMs, Random random) : IBroker
{
    /// <summary>Raised with each payload that a client is given, whatever becomes of it.</summary>
    public event Action<byte[]>? Offered;

    /// <summary>The longest delay in each direction. At 0 an acknowledgement is there before Publish returns.</summary>
    public int MaxDelayMs { get; set; }

    public double LostAckChance { get; set; }

    public double DoubledAckChance { get; set; }

    /// <summary>The chance that the client's queue is full.</summary>
    public double RefusalChance { get; set; }

    /// <summary>Attempts never end, and a connection that is used swallows everything from then on without closing.</summary>
    public bool IsBlackHole { get; set; }

    /// <summary>While this holds, nothing leaves the board.</summary>
    public Func<bool> IsPowerCut { get; set; } = () => false;

    public List<long> AttemptsMs { get; } = [];

    /// <summary>Clients that were made and not closed.</summary>
    public int OpenClients { get; private set; }

    public void Heal()
    {
        IsBlackHole = false;
        LostAckChance = DoubledAckChance = RefusalChance = MaxDelayMs = 0;
    }

    public IBrokerConnection Connect(ConnectOptions options)
    {
        AttemptsMs.Add(nowMs());
        OpenClients++;
        return new Connection(this, IsBlackHole || IsPowerCut() ? null : broker.Connect(options), nowMs, random);
    }

    private sealed class Connection(FaultyBroker faults, IBrokerConnection? inner, Func<long> nowMs, Random random) : IBrokerConnection
    {
        private readonly Queue<(long DueMs, int Id, string Topic, byte[] Payload, bool Retain)> _outbound = new();
        private readonly PriorityQueue<int, long> _acknowledgements = new();
        private int _lastId;
        private bool _isHalfOpen;

        public ConnectionState State => inner?.State ?? ConnectionState.Connecting;

        public string? CloseReason => inner?.CloseReason;

        public int DroppedMessages => inner?.DroppedMessages ?? 0;

        public int Publish(string topic, byte[] payload, bool retain)
        {
            faults.Offered?.Invoke(payload);
            if (State != ConnectionState.Connected || Happens(faults.RefusalChance))
            {
                return 0;
            }

            _lastId = (_lastId % ushort.MaxValue) + 1;
            _outbound.Enqueue((Later(), _lastId, topic, payload, retain));
            Carry();
            return _lastId;
        }

        public int TakeAcknowledgement()
        {
            Carry();
            return _acknowledgements.TryPeek(out _, out long dueMs) && dueMs <= nowMs() ? _acknowledgements.Dequeue() : 0;
        }

        public InboundMessage? TakeMessage() => _isHalfOpen ? null : inner?.TakeMessage();

        public bool ReadBack(string? filter, RetainedInbox inbox) => _isHalfOpen || faults.IsBlackHole || inner!.ReadBack(filter, inbox);

        public string? TakeRefusedFilter() => inner?.TakeRefusedFilter();

        public void Close(bool graceful)
        {
            faults.OpenClients--;
            inner?.Close(graceful && !_isHalfOpen);
        }

        private bool Happens(double chance) => chance > 0 && random.NextDouble() < chance;

        private long Later() => nowMs() + random.Next(faults.MaxDelayMs + 1);

        private void Carry()
        {
            _isHalfOpen |= faults.IsBlackHole || faults.IsPowerCut();
            while (!_isHalfOpen && _outbound.TryPeek(out var next) && next.DueMs <= nowMs())
            {
                _outbound.Dequeue();
                bool isAcknowledged = inner!.Publish(next.Topic, next.Payload, next.Retain) != 0 && inner.TakeAcknowledgement() != 0;
                int copies = !isAcknowledged || Happens(faults.LostAckChance) ? 0 : Happens(faults.DoubledAckChance) ? 2 : 1;
                for (; copies > 0; copies--)
                {
                    _acknowledgements.Enqueue(next.Id, Later());
                }
            }
        }
    }
}
