using System;
using System.Collections;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using Ceibo.Ports;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace Ceibo.Firmware
{
    /// <summary>
    /// One M2Mqtt client, from DNS look-up to disposal. Three threads meet here: the broker's runs
    /// <see cref="Run"/>, the library's raises events, and the gateway's polls. Events cross in two queues.
    /// </summary>
    internal sealed class M2MqttConnection : IBrokerConnection
    {
        // The library's own queue is unbounded by default. It holds incoming messages as well as ours.
        private const int MaxInFlight = 64;

        // CONNACK codes of MQTT 3.1.1. The library's enum names those of version 5.
        private const int BadUserNameOrPassword = 4;
        private const int NotAuthorized = 5;

        // In a SUBACK, in the place of a granted QoS.
        private const int SubscriptionRefused = 0x80;

        private readonly ConnectOptions _options;
        private readonly ManualResetEvent _closeWanted = new ManualResetEvent(false);
        private readonly Queue _acknowledgements = new Queue();
        private readonly Queue _messages = new Queue();
        private MqttClient _client;
        private M2MqttRepairs _repairs;
        private int _connectCode;

        // The answer to the first subscription, and how many of its filters the gateway's thread has looked at.
        private MqttQoSLevel[] _granted;
        private int _grantsSeen;
        private string _whatFailed = "the network settings could not be read";
        private RetainedInbox _inbox;
        private string _readBackFilter;
        private bool _subscribed;
        private bool _graceful;

        public M2MqttConnection(ConnectOptions options)
        {
            _options = options;
        }

        public ConnectionState State
        {
            get
            {
                if (_subscribed && CloseReason == null && !_client.IsConnected)
                {
                    // The library's ConnectionClosed event comes seconds later, or not at all.
                    End("the connection was lost");
                }

                if (CloseReason != null)
                {
                    return ConnectionState.Closed;
                }

                return _subscribed ? ConnectionState.Connected : ConnectionState.Connecting;
            }
        }

        public string CloseReason { get; private set; }

        public int DroppedMessages { get; private set; }

        public int Publish(string topic, byte[] payload, bool retain)
        {
            // A disconnected client would queue the message and say nothing.
            if (State != ConnectionState.Connected)
            {
                return 0;
            }

            try
            {
                int id = _client.Publish(topic, payload, null, null, MqttQoSLevel.AtLeastOnce, retain);
                _repairs.NotePublished(id);
                return id;
            }
            catch (Exception)
            {
                // Its queue is full.
                return 0;
            }
        }

        public int TakeAcknowledgement()
        {
            if (Take(_acknowledgements) is not int id)
            {
                return 0;
            }

            _repairs.NoteReported(id);
            return id;
        }

        public InboundMessage TakeMessage() => (InboundMessage)Take(_messages);

        public string TakeRefusedFilter()
        {
            while (_granted != null && _grantsSeen < _granted.Length && _grantsSeen < _options.Subscriptions.Length)
            {
                if ((int)_granted[_grantsSeen++] >= SubscriptionRefused)
                {
                    return _options.Subscriptions[_grantsSeen - 1];
                }
            }

            return null;
        }

        public bool ReadBack(string filter, RetainedInbox inbox)
        {
            _inbox = inbox;
            try
            {
                if (_readBackFilter != null)
                {
                    _client.Unsubscribe(new[] { _readBackFilter });
                    _readBackFilter = null;
                }

                if (filter != null)
                {
                    _client.Subscribe(new[] { filter }, new[] { MqttQoSLevel.AtLeastOnce });
                    _readBackFilter = filter;
                }

                return true;
            }
            catch (Exception)
            {
                // Its queue is full.
                return false;
            }
        }

        public void Close(bool graceful)
        {
            _graceful = graceful;
            End("closed by the gateway");
        }

        /// <summary>Connects, waits for the end, and releases the client. It never throws.</summary>
        public void Run(BoardNetwork network)
        {
            if (CloseReason != null)
            {
                return;
            }

            try
            {
                string failure = network.WaitUntilReady(_options.Tls) ?? CloseReason ?? Connect();
                if (failure != null)
                {
                    End(failure);
                }

                _closeWanted.WaitOne();
                if (_graceful && _subscribed && _client.IsConnected)
                {
                    _client.Disconnect();
                }
            }
            catch (Exception error)
            {
                // The runtime's own exceptions say only their type, so the step has to name the cause.
                string detail = error.Message + (error.InnerException == null ? "" : ": " + error.InnerException.Message);
                End(Refusal() ?? _whatFailed + " (" + detail + ")");
            }

            // Also after a failed attempt, whose receive thread would otherwise spin for ever.
            _client?.Dispose();
        }

        private static object Take(Queue queue)
        {
            // Only this thread removes, so the count needs no lock, and an idle poll takes none.
            if (queue.Count == 0)
            {
                return null;
            }

            lock (queue)
            {
                return queue.Dequeue();
            }
        }

        private static bool Put(Queue queue, object item, int limit)
        {
            lock (queue)
            {
                bool hasRoom = queue.Count < limit;
                if (hasRoom)
                {
                    queue.Enqueue(item);
                }

                return hasRoom;
            }
        }

        private string Connect()
        {
            // Only the constructors that take strings add the terminator that the PEM parser needs.
            _whatFailed = "a certificate or key could not be read";
            X509Certificate authority = _options.CaPem == null ? null : new X509Certificate(_options.CaPem);
            X509Certificate identity = _options.CertificatePem == null
                ? null
                : new X509Certificate2(_options.CertificatePem, _options.KeyPem, string.Empty);

            // The constructor resolves the host name. MqttSslProtocols.None would mean TLS 1.3 alone.
            _whatFailed = "the broker's name did not resolve";
            _client = new MqttClient(_options.Host, _options.Port, _options.Tls, authority, identity, MqttSslProtocols.TLSv1_2);
            _client.Settings.ValidateServerCertificate = true;
            _client.Settings.InflightQueueSize = MaxInFlight;
            _repairs = new M2MqttRepairs(_client);
            _client.MqttMsgPublished += OnPublished;
            _client.MqttMsgPublishReceived += OnReceived;

            // A broker hangs up right after a refusal, and Connect then throws for the hang-up instead of returning the code.
            _client.ConnectionOpened += (sender, opened) => _connectCode = (int)opened.Message.ReturnCode;

            // Answers come in order, so the first is to the subscription below, and later ones to those of ReadBack.
            _client.MqttMsgSubscribed += (sender, subscribed) => _granted ??= subscribed.GrantedQoSLevels;

            _whatFailed = _options.Tls ? "the broker did not answer, or its certificate was rejected" : "the broker did not answer";
            _connectCode = (int)_client.Connect(
                _options.ClientId,
                _options.Username,
                _options.Password,
                willRetain: true,
                MqttQoSLevel.AtLeastOnce,
                willFlag: true,
                _options.WillTopic,
                _options.WillPayload,
                cleanSession: true,
                (ushort)_options.KeepAliveSeconds);
            if (Refusal() != null)
            {
                return Refusal();
            }

            // Message ids are handed out without a lock, so this must be over before the gateway may publish.
            Subscribe();
            _subscribed = true;
            return null;
        }

        private string Refusal()
        {
            return _connectCode == (int)MqttReasonCode.Success ? null
                : _connectCode == BadUserNameOrPassword || _connectCode == NotAuthorized
                    ? "the broker refused the user name, password or certificate"
                : "the broker refused the connection with code " + _connectCode.ToString();
        }

        private void Subscribe()
        {
            var levels = new MqttQoSLevel[_options.Subscriptions.Length];
            for (int i = 0; i < levels.Length; i++)
            {
                levels[i] = MqttQoSLevel.AtLeastOnce;
            }

            _client.Subscribe(_options.Subscriptions, levels);
        }

        private void End(string reason)
        {
            CloseReason ??= reason;
            _closeWanted.Set();
        }

        private void OnPublished(object sender, MqttMsgPublishedEventArgs published)
        {
            // The library also raises this event when it gives up on a message.
            if (published.IsPublished)
            {
                Put(_acknowledgements, (int)published.MessageId, MaxInFlight);
            }
        }

        private void OnReceived(object sender, MqttMsgPublishEventArgs received)
        {
            var message = new InboundMessage
            {
                Topic = received.Topic,
                Payload = received.Message,
                Retained = received.Retain,
                Duplicate = received.DupFlag,
            };
            if ((_inbox == null || !_inbox.Offer(message)) && !Put(_messages, message, ConnectOptions.MaxInboundMessages))
            {
                DroppedMessages++;
            }
        }
    }
}
