using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>
    /// What is remembered of one node's readings. A field costs a heap cell and an array item less, so the numbers share one array.
    /// </summary>
    internal sealed class NodeSensors
    {
        /// <summary>Stands in <see cref="Values"/> for a sensor that has not been heard. No value comes near it.</summary>
        public const double NoValue = -1e30;

        /// <summary>Set in <see cref="Fresh"/> by serial data, which may hold no field at all.</summary>
        public const long SerialData = 1L << 62;

        public SensorPlan Plan;

        /// <summary>The plan gives each <see cref="Input"/> and each <see cref="Rise"/> a few of these.</summary>
        public double[] Values;

        /// <summary>One for each of the plan's rules, null where that rule is quiet. The array is null while they all are.</summary>
        public RuleState[] Rules;

        /// <summary>A bit for each channel that has been reported since <see cref="SensorWatch"/> last looked.</summary>
        public long Fresh;

        /// <summary>A bit for each channel that the raised <c>sensor_fault</c> is about.</summary>
        public long Failed;

        /// <summary>When the node's allowance will be whole again, in milliseconds × the limit.</summary>
        public long AllowanceWholeAt;

        /// <summary>What the gate keeps of it, to shed readings fairly under overload.</summary>
        public int Turn;

        /// <summary>Null unless it reports every few seconds.</summary>
        public SteadyWindow Window;
        public long LastSampleMs = -SteadyWindow.HurriedMs;

        /// <summary>Null unless it floods, or did before the restart.</summary>
        public Flood Flood;

        /// <summary>The start of a serial line whose end has not come, or null.</summary>
        public OpenLine Line;

        /// <summary>It is in the queue of nodes that have a timer running.</summary>
        public bool IsWaiting;

        public NodeSensors(SensorPlan plan)
        {
            Plan = plan;
            Values = plan.NewValues();
        }

        /// <summary>Moves each rule that tests one of the channels on. Returns true when that has raised an alarm.</summary>
        public bool JudgeRules(Node node, long channels, long nowMs)
        {
            Rule[] rules = Plan.Rules;
            bool hasRaised = false;
            for (int i = 0; i < rules.Length; i++)
            {
                if ((channels & rules[i].Channels) == 0)
                {
                    continue;
                }

                RuleState before = Rules?[i];
                bool wasRaised = before != null && before.Phase != RulePhase.Holding;
                RuleState after = rules[i].Judge(node, Values, before, wasRaised, nowMs);
                if (after != before)
                {
                    SetRule(i, after);
                }

                if (after != null && !wasRaised && after.Phase == RulePhase.Raised)
                {
                    hasRaised = true;
                }
            }

            return hasRaised;
        }

        /// <summary>Ends the waits whose time has come. Returns true while one is still running.</summary>
        public bool ReviewRules(Node node, bool mayClear, long nowMs)
        {
            for (int i = 0; Rules != null && i < Rules.Length; i++)
            {
                if (Rules[i] != null && !Plan.Rules[i].Review(node, Values, Rules[i], mayClear, nowMs))
                {
                    SetRule(i, null);
                }
            }

            return HasTimer();
        }

        /// <summary>Offers the alarms again that were refused. The node may have burnt since, so this needs no reading.</summary>
        public void RetryRules(Node node, long nowMs)
        {
            for (int i = 0; Rules != null && i < Rules.Length; i++)
            {
                if (Rules[i] != null && nowMs >= Rules[i].RetryMs)
                {
                    Plan.Rules[i].Raise(node, Values, Rules[i], nowMs);
                }
            }
        }

        public bool HasTimer()
        {
            RuleState[] states = Rules;
            for (int i = 0; states != null && i < states.Length; i++)
            {
                if (states[i] != null && Plan.Rules[i].HasTimer(states[i]))
                {
                    return true;
                }
            }

            return false;
        }

        public void SetRule(int index, RuleState state)
        {
            RuleState[] states = Rules ?? new RuleState[Plan.Rules.Length];
            states[index] = state;
            Rules = null;
            foreach (RuleState other in states)
            {
                Rules = other == null ? Rules : states;
            }
        }
    }
}
