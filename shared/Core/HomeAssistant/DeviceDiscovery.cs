using System;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Topology;

namespace Ceibo.HomeAssistant
{
    /// <summary>
    /// Announces the gateway and its nodes to Home Assistant: on connecting, when it starts, and when a node's entities change.
    /// </summary>
    internal sealed class DeviceDiscovery : IStateSource, IMessageListener
    {
        // One node is looked at each step, which also spreads the messages so that readings pass between them.
        private const int StepMs = 200;
        private const int BirthLength = 6;

        private readonly NodeTable _nodes;
        private readonly Devices _devices;
        private int[] _sentPrints = new int[0];
        private bool _isGatewayDue = true;
        private int _next;
        private long _stepAtMs;

        public DeviceDiscovery(GatewayConfig config, NodeTable nodes)
        {
            _nodes = nodes;
            _devices = new Devices(config, nodes);
            BirthTopic = config.DiscoveryPrefix + "/status";
        }

        public string BirthTopic { get; }

        /// <summary>A retained birth comes only on connecting, when everything is sent anyway.</summary>
        public void OnMessage(InboundMessage message, long nowMs)
        {
            // Quoting is the one way to read bytes that may not be UTF-8.
            if (!message.Retained && message.Payload.Length == BirthLength
                && JsonText.Quote(message.Payload, 0, BirthLength) == "\"online\"")
            {
                Invalidate();
            }
        }

        public void Invalidate()
        {
            _isGatewayDue = true;
            _sentPrints = new int[0];
        }

        public Publication TakeNext(long nowMs)
        {
            if (nowMs < _stepAtMs)
            {
                return null;
            }

            _stepAtMs = nowMs + StepMs;
            if (_isGatewayDue)
            {
                _isGatewayDue = false;
                return _devices.OfGateway();
            }

            // Until the radio has answered, any node might turn out to be the coordinator, which has no sensors.
            if (_nodes.Coordinator == null)
            {
                return null;
            }

            if (_sentPrints.Length < _nodes.Count)
            {
                int[] longer = new int[_nodes.Count];
                Array.Copy(_sentPrints, longer, _sentPrints.Length);
                _sentPrints = longer;
            }

            _next = (_next + 1) % _nodes.Count;
            int print = _devices.Fingerprint(_nodes[_next]);
            if (print == _sentPrints[_next])
            {
                return null;
            }

            _sentPrints[_next] = print;
            return _devices.Of(_nodes[_next]);
        }
    }
}
