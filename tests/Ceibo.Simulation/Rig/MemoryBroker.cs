using Ceibo.Ports;

namespace Ceibo.Simulation;

/// <summary>A well-behaved MQTT broker in memory: it acknowledges at once, retains, sends wills, and can be taken down.</summary>
internal sealed class MemoryBroker(Func<long> nowMs) : IBroker
{
    private readonly List<Connection> _connections = [];

    public event Action<Publication>? Published;

    public event Action? ReadBackAsked;

    /// <summary>Whether <see cref="Publications"/> fills. A long run turns this off and listens to <see cref="Published"/>.</summary>
    public bool KeepRecords { get; set; } = true;

    /// <summary>All that gateways have published, wills included.</summary>
    public List<Publication> Publications { get; } = [];
    public Dictionary<string, Publication> Retained { get; } = [];
    public bool IsUp { get; private set; } = true;
    public bool HasClient => _connections.Count > 0;
    public int ConnectAttempts { get; private set; }
    public ConnectOptions? LastOptions { get; private set; }

    /// <summary>Decides on each attempt while the broker is up; false refuses it.</summary>
    public Func<ConnectOptions, bool> Accepts { get; set; } = _ => true;

    /// <summary>False is an ACL that does not let a gateway read its own topics. As in Mosquitto, it then just gets none.</summary>
    public bool AllowsReadBack { get; set; } = true;

    /// <summary>Decides on each subscription; false refuses it in the SUBACK.</summary>
    public Predicate<string> Grants { get; set; } = _ => true;

    /// <summary>Cuts the uplink. The broker itself lives on, so it sends the wills and keeps what is retained.</summary>
    public void GoDown()
    {
        IsUp = false;
        DropConnections();
    }

    public void GoUp() => IsUp = true;

    public void DropConnections() => _connections.ToList().ForEach(connection => connection.Close(graceful: false));

    /// <summary>Publishes as another client would.</summary>
    public void Send(string topic, byte[] payload, bool retain = false, bool duplicate = false)
    {
        Retain(new Publication(nowMs(), topic, payload, retain));
        _connections.ForEach(connection =>
            connection.Deliver(new InboundMessage { Topic = topic, Payload = payload, Duplicate = duplicate }));
    }

    public IBrokerConnection Connect(ConnectOptions options)
    {
        ConnectAttempts++;
        LastOptions = options;
        var connection = new Connection(this, options, IsUp && Accepts(options));
        if (connection.State == ConnectionState.Connected)
        {
            // As MQTT requires, a client takes over from one with the same id.
            _connections.Find(other => other.ClientId == options.ClientId)?.Close(graceful: false);
            _connections.Add(connection);
            foreach (var kept in Retained.Values)
            {
                connection.Deliver(new InboundMessage { Topic = kept.Topic, Payload = kept.Payload, Retained = true });
            }
        }

        return connection;
    }

    private void Take(string topic, byte[] payload, bool retain)
    {
        var publication = new Publication(nowMs(), topic, payload, retain);
        Retain(publication);
        if (KeepRecords)
        {
            Publications.Add(publication);
        }

        Published?.Invoke(publication);
    }

    private void Retain(Publication publication)
    {
        if (publication.Retained && publication.Payload.Length == 0)
        {
            Retained.Remove(publication.Topic);
        }
        else if (publication.Retained)
        {
            Retained[publication.Topic] = publication;
        }
    }

    private sealed class Connection(MemoryBroker broker, ConnectOptions options, bool accepted) : IBrokerConnection
    {
        private readonly Queue<int> _acknowledgements = new();
        private readonly Queue<InboundMessage> _messages = new();
        private readonly Queue<string> _refused = new(options.Subscriptions?.Where(filter => !broker.Grants(filter)) ?? []);
        private int _lastId;

        public string ClientId => options.ClientId;

        public int DroppedMessages { get; private set; }

        public ConnectionState State { get; private set; } = accepted ? ConnectionState.Connected : ConnectionState.Closed;
        public string? CloseReason => State == ConnectionState.Closed ? "the simulated broker cannot be reached" : null;

        public void Deliver(InboundMessage message)
        {
            bool subscribed = options.Subscriptions?.Any(filter => broker.Grants(filter) && Publication.Matches(filter, message.Topic))
                == true;
            if (subscribed && _messages.Count < ConnectOptions.MaxInboundMessages)
            {
                _messages.Enqueue(message);
            }
            else if (subscribed)
            {
                DroppedMessages++;
            }
        }

        public int Publish(string topic, byte[] payload, bool retain)
        {
            if (State != ConnectionState.Connected)
            {
                return 0;
            }

            int id = _lastId = (_lastId % ushort.MaxValue) + 1;
            _acknowledgements.Enqueue(id);
            broker.Take(topic, payload, retain);
            return id;
        }

        public int TakeAcknowledgement() => _acknowledgements.TryDequeue(out int id) ? id : 0;

        public InboundMessage? TakeMessage() => _messages.TryDequeue(out var message) ? message : null;

        public bool ReadBack(string? filter, RetainedInbox inbox)
        {
            broker.ReadBackAsked?.Invoke();
            if (filter is not null && broker.AllowsReadBack && State == ConnectionState.Connected)
            {
                foreach (var kept in broker.Retained.Values.Where(kept => Publication.Matches(filter, kept.Topic)))
                {
                    inbox.Offer(new InboundMessage { Topic = kept.Topic, Payload = kept.Payload, Retained = true });
                }
            }

            return true;
        }

        public string? TakeRefusedFilter() => _refused.TryDequeue(out var filter) ? filter : null;

        public void Close(bool graceful)
        {
            State = ConnectionState.Closed;
            if (broker._connections.Remove(this) && !graceful && options.WillTopic is not null)
            {
                broker.Take(options.WillTopic, System.Text.Encoding.UTF8.GetBytes(options.WillPayload), retain: true);
            }
        }
    }
}
