namespace Ceibo.Config
{
    /// <summary>An alarm on a node's readings.</summary>
    internal sealed class RuleConfig
    {
        /// <summary>The alarm's kind.</summary>
        public string Name;
        public string Severity;

        /// <summary>The operator's own words, or null.</summary>
        public string Message;

        /// <summary>0 for every node that has the sensors.</summary>
        public long Node;

        /// <summary>One or two, which must all be met.</summary>
        public ConditionConfig[] Conditions;

        /// <summary>How long the conditions must be met before the alarm is raised.</summary>
        public int HoldS;

        /// <summary>How long they must not be met before it is cleared.</summary>
        public int ClearAfterS;

        public bool AppliesTo(long address, SensorConfig[] sensors)
        {
            return (Node == 0 || Node == address) && Conditions[0].InputAmong(sensors) != null
                && Conditions[Conditions.Length - 1].InputAmong(sensors) != null;
        }
    }
}
