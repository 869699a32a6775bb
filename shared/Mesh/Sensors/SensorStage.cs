using System.Collections;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Sensors
{
    /// <summary>Takes what nodes send: runs the rules on every sample, then queues it as a reading unless its node is flooding.</summary>
    internal sealed class SensorStage : IHealthSource
    {
        // Each node with a timer running is looked at about this often.
        private const int ReviewMs = 1000;

        private readonly GatewayConfig _config;
        private readonly IEventSink _events;
        private readonly FloodLimit _limit;
        private readonly Rule[] _rules;
        private readonly int _inputCount;
        private readonly int _stateCount;
        private readonly Queue _waiting = new Queue();
        private long _reviewAtMs = long.MaxValue;

        public SensorStage(GatewayConfig config, IEventSink events, IAlarmSink alarms)
        {
            _config = config;
            _events = events;
            _limit = new FloodLimit(config.Limits.ReadingsPerMinute, alarms);
            _rules = new Rule[config.Rules.Length];
            for (int i = 0; i < _rules.Length; i++)
            {
                _rules[i] = new Rule(config.Rules[i], alarms, _inputCount, _stateCount);
                _inputCount += config.Rules[i].Conditions.Length;
                _stateCount = _rules[i].StateEnd;
            }
        }

        /// <summary>Also sets the node's <see cref="Node.SupplyMv"/>, and leaves the sample's supply in millivolts.</summary>
        public void OnSample(Node node, IoSample sample, long nowMs)
        {
            NodeSensors state = (NodeSensors)node.Sensors ?? Meet(node);
            if (sample.AnalogMask >= 1 << IoSample.SupplyChannel)
            {
                node.SupplyMv = sample.Analog[IoSample.SupplyChannel] = node.Family.SupplyMv(sample.Analog[IoSample.SupplyChannel])
                    & ushort.MaxValue;
            }

            RuleOutcome outcome = RuleOutcome.None;
            foreach (Rule rule in _rules)
            {
                outcome |= rule.Judge(node, state, sample, nowMs);
            }

            if ((outcome & RuleOutcome.Waiting) != 0)
            {
                Watch(node, state, nowMs);
            }

            // The reading behind an alarm is kept even in a flood.
            if (_limit.Admit(state, nowMs) || (outcome & RuleOutcome.Raised) != 0)
            {
                _events.AddReading(ReadingRecord.OfSample(node, sample), nowMs);
            }
            else
            {
                Drop(node, state, nowMs);
            }
        }

        public void OnData(Node node, byte[] data, int offset, int count, long nowMs)
        {
            NodeSensors state = (NodeSensors)node.Sensors ?? Meet(node);
            if (_limit.Admit(state, nowMs))
            {
                _events.AddReading(ReadingRecord.OfData(node, data, offset, count), nowMs);
            }
            else
            {
                Drop(node, state, nowMs);
            }
        }

        /// <summary>Looks at the timers of at most one node.</summary>
        public void Poll(long nowMs)
        {
            if (nowMs < _reviewAtMs)
            {
                return;
            }

            var node = (Node)_waiting.Dequeue();
            var state = (NodeSensors)node.Sensors;

            // A flooding node's alarms stand until it slows down, or a chattering input would flood the alarms too.
            bool flooding = _limit.Review(node, state, nowMs);
            state.IsWaiting = flooding;
            foreach (Rule rule in _rules)
            {
                state.IsWaiting |= rule.Review(node, state, !flooding, nowMs);
            }

            if (state.IsWaiting)
            {
                _waiting.Enqueue(node);
            }

            _reviewAtMs = _waiting.Count == 0 ? long.MaxValue : nowMs + (ReviewMs / _waiting.Count);
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs) =>
            counters.Whole("readings_flood_dropped", _limit.Dropped);

        private NodeSensors Meet(Node node)
        {
            var state = new NodeSensors();
            node.Sensors = state;
            if (_rules.Length > 0)
            {
                state.Inputs = new SensorConfig[_inputCount];
                state.State = new long[_stateCount];
            }

            foreach (Rule rule in _rules)
            {
                rule.Bind(node, state, _config.SensorsOf(node.Config));
            }

            return state;
        }

        private void Drop(Node node, NodeSensors state, long nowMs)
        {
            _limit.Drop(node, state, nowMs);
            Watch(node, state, nowMs);
        }

        private void Watch(Node node, NodeSensors state, long nowMs)
        {
            if (!state.IsWaiting)
            {
                state.IsWaiting = true;
                _waiting.Enqueue(node);
                _reviewAtMs = nowMs;
            }
        }
    }
}
