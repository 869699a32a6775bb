using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Sensors
{
    /// <summary>Raises and clears one rule's alarm, on every node that the rule applies to.</summary>
    internal sealed class Rule
    {
        // A node's first slot holds one of these phases, and its second the time at which a wait ends.
        private const int Quiet = 0;
        private const int Holding = 1;
        private const int Raised = 2;
        private const int Clearing = 3;

        // Raised before a reboot, and not yet confirmed to the alarm sink.
        private const int Inherited = 4;

        private readonly RuleConfig _config;
        private readonly AlarmKind _kind;
        private readonly IAlarmSink _alarms;
        private readonly Condition _first;
        private readonly Condition _second;
        private readonly int _inputAt;
        private readonly int _stateAt;

        /// <summary>The rule takes a node's inputs and state from these positions on.</summary>
        public Rule(RuleConfig config, IAlarmSink alarms, int inputAt, int stateAt)
        {
            _config = config;
            _kind = AlarmKind.OfRule(config.Name, config.Severity);
            _alarms = alarms;
            _inputAt = inputAt;
            _stateAt = stateAt;
            _first = new Condition(config.Conditions[0], stateAt + 2);
            StateEnd = stateAt + 2 + _first.Slots;
            if (config.Conditions.Length > 1)
            {
                _second = new Condition(config.Conditions[1], StateEnd);
                StateEnd += _second.Slots;
            }
        }

        public int StateEnd { get; }

        /// <summary>Finds the rule's sensors on a node that has sent its first reading.</summary>
        public void Bind(Node node, NodeSensors state, SensorConfig[] sensors)
        {
            if (_config.AppliesTo(node.Address, sensors))
            {
                for (int i = 0; i < _config.Conditions.Length; i++)
                {
                    state.Inputs[_inputAt + i] = _config.Conditions[i].InputAmong(sensors);
                }

                state.State[_stateAt] = _alarms.IsRaised(_kind, node.Hex) ? Inherited : Quiet;
            }
        }

        /// <summary>
        /// Moves the alarm on by one sample. It never clears one: <see cref="Review"/> does, at a pace that a flood cannot force.
        /// </summary>
        public RuleOutcome Judge(Node node, NodeSensors state, IoSample sample, long nowMs)
        {
            SensorConfig input = state.Inputs[_inputAt];
            if (input == null)
            {
                return RuleOutcome.None;
            }

            long[] slots = state.State;
            int phase = (int)slots[_stateAt];
            int verdict = _first.Judge(input, sample, node.AdcFullScaleMv, slots, phase >= Raised, nowMs);
            if (_second != null)
            {
                int other = _second.Judge(state.Inputs[_inputAt + 1], sample, node.AdcFullScaleMv, slots, phase >= Raised, nowMs);
                verdict = other < verdict ? other : verdict;
            }

            if (verdict == Condition.Met)
            {
                return OnMet(node, state, phase, sample, nowMs);
            }

            if (phase == Quiet || phase == Clearing || verdict == Condition.Unknown)
            {
                return RuleOutcome.None;
            }

            slots[_stateAt] = phase == Holding ? Quiet : Clearing;
            slots[_stateAt + 1] = nowMs + (_config.ClearAfterS * 1000L);
            return phase == Holding ? RuleOutcome.None : RuleOutcome.Waiting;
        }

        /// <summary>Ends a wait whose time has come. Returns true while one is still running.</summary>
        public bool Review(Node node, NodeSensors state, bool mayClear, long nowMs)
        {
            long[] slots = state.State;
            int phase = (int)slots[_stateAt];
            if (phase != Clearing && !(phase == Holding && HoldsByTimer(state)))
            {
                return false;
            }

            if (nowMs < slots[_stateAt + 1] || (phase == Clearing && !mayClear))
            {
                return true;
            }

            if (phase == Holding)
            {
                Raise(node, state, null, nowMs);
            }
            else
            {
                slots[_stateAt] = Quiet;
                _alarms.Clear(_kind, node.Hex, node.Name + " no longer meets the rule " + _config.Name + ".", nowMs);
            }

            return false;
        }

        private RuleOutcome OnMet(Node node, NodeSensors state, int phase, IoSample sample, long nowMs)
        {
            long[] slots = state.State;
            if (phase == Raised)
            {
                return RuleOutcome.None;
            }

            if (phase == Quiet)
            {
                slots[_stateAt] = Holding;
                slots[_stateAt + 1] = nowMs + (_config.HoldS * 1000L);
            }

            if (phase <= Holding && nowMs < slots[_stateAt + 1])
            {
                return HoldsByTimer(state) ? RuleOutcome.Waiting : RuleOutcome.None;
            }

            // For an alarm that is raised already this announces nothing, and keeps an inherited one from expiring.
            Raise(node, state, sample, nowMs);
            return phase <= Holding ? RuleOutcome.Raised : RuleOutcome.None;
        }

        // A radio reports a digital pin when it changes, so silence confirms it. An analog value needs a second sample.
        private bool HoldsByTimer(NodeSensors state) =>
            state.Inputs[_inputAt].IsDigital && (_second == null || state.Inputs[_inputAt + 1].IsDigital);

        private void Raise(Node node, NodeSensors state, IoSample sample, long nowMs)
        {
            state.State[_stateAt] = Raised;
            var evidence = new JsonFields();
            string found = _first.Describe(state.Inputs[_inputAt], sample, node.AdcFullScaleMv, state.State, evidence, nowMs);
            if (_second != null)
            {
                var more = new JsonFields();
                found += ", and " + _second.Describe(state.Inputs[_inputAt + 1], sample, node.AdcFullScaleMv, state.State, more, nowMs);
                evidence.Nested("and", more);
            }

            _alarms.Raise(_kind, node.Hex, node.Name + ": " + found + ". " + (_config.Message ?? "Check the site."), evidence, nowMs);
        }
    }
}
