using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>Raises and clears one rule's alarm, on the nodes of one <see cref="SensorPlan"/>.</summary>
    internal sealed class Rule
    {
        public readonly AlarmKind Kind;
        public readonly Condition First;

        /// <summary>Null when there is only one test.</summary>
        public readonly Condition Second;

        /// <summary>The bits of the channels that it tests.</summary>
        public readonly long Channels;

        // Wording an alarm costs as much as a few samples, so a refused one is not offered with each of them.
        private const int RetryGapMs = 5000;

        private readonly RuleConfig _config;
        private readonly IAlarmSink _alarms;
        private readonly Arming _arming;

        public Rule(RuleConfig config, Condition first, Condition second, IAlarmSink alarms, Arming arming)
        {
            _config = config;
            Kind = AlarmKind.OfRule(config.Name, config.Severity);
            First = first;
            Second = second;
            Channels = first.Input.Bit | (second ?? first).Input.Bit;
            _alarms = alarms;
            _arming = arming;
        }

        /// <summary>
        /// Takes a node's state before a reading, null when quiet, and returns it after. It never clears an alarm:
        /// <see cref="Review"/> does, at a pace that a flood cannot force.
        /// </summary>
        public RuleState Judge(Node node, double[] values, RuleState state, bool isRaised, long nowMs)
        {
            int verdict = First.Judge(values, isRaised);
            if (Second != null && verdict != Condition.Unmet)
            {
                int other = Second.Judge(values, isRaised);
                verdict = other < verdict ? other : verdict;
            }

            // A fire that is raised stands while it burns. The day's walkers must not keep the night's intrusion alive.
            if (verdict == Condition.Met && ((isRaised && !_config.HasEdge) || _arming.IsArmed(_config, node.Address, nowMs)))
            {
                return OnMet(node, values, state ?? new RuleState { DueMs = nowMs + (_config.HoldS * 1000L) }, nowMs);
            }

            if (isRaised && verdict != Condition.Unknown && state.Phase != RulePhase.Clearing)
            {
                state.Phase = RulePhase.Clearing;
                state.DueMs = nowMs + (_config.ClearAfterS * 1000L);
            }

            return isRaised || verdict == Condition.Unknown ? state : null;
        }

        public bool IsMet(double[] values) =>
            First.Judge(values, false) == Condition.Met && (Second == null || Second.Judge(values, false) == Condition.Met);

        // A radio reports a digital pin when it changes, so silence confirms a hold. Any other value needs a second reading.
        public bool HasTimer(RuleState state) => state.Phase == RulePhase.Clearing
            || (state.Phase == RulePhase.Holding && First.Input.Sensor.IsDigital && (Second ?? First).Input.Sensor.IsDigital);

        /// <summary>Ends a wait whose time has come. Returns false when the rule is quiet again.</summary>
        public bool Review(Node node, double[] values, RuleState state, bool mayClear, long nowMs)
        {
            if (nowMs < state.DueMs || !HasTimer(state))
            {
                return true;
            }

            if (state.Phase == RulePhase.Clearing)
            {
                if (mayClear)
                {
                    _alarms.Clear(Kind, node.Hex, node.Name + " no longer meets the rule " + _config.Name + ".", nowMs);
                }

                return !mayClear;
            }

            bool isArmed = _arming.IsArmed(_config, node.Address, nowMs);
            if (isArmed)
            {
                OnMet(node, values, state, nowMs);
            }

            return isArmed;
        }

        private RuleState OnMet(Node node, double[] values, RuleState state, long nowMs)
        {
            RulePhase phase = state.Phase;
            if (phase == RulePhase.Holding && nowMs < state.DueMs)
            {
                return state;
            }

            // For an alarm that is raised already this announces only a new severity, and keeps an inherited one from expiring.
            state.Phase = RulePhase.Raised;
            if (phase != RulePhase.Raised || nowMs >= state.RetryMs)
            {
                Raise(node, values, state, nowMs);
            }

            return state;
        }

        public void Raise(Node node, double[] values, RuleState state, long nowMs)
        {
            var evidence = new JsonFields();
            string found = First.Describe(values, evidence);
            if (Second != null)
            {
                var more = new JsonFields();
                found += ", and " + Second.Describe(values, more);
                evidence.Nested("and", more);
            }

            string message = node.Name + ": " + found + ". " + (_config.Message ?? "Check the site.");
            state.RetryMs = _alarms.Raise(Kind, node.Hex, message, evidence, nowMs) ? RuleState.Accepted : nowMs + RetryGapMs;
        }
    }
}
