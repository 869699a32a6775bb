namespace Ceibo.Config
{
    /// <summary>An alarm on a node's readings.</summary>
    internal sealed class RuleConfig
    {
        /// <summary>The alarm's kind. Rules whose nodes do not overlap may share one.</summary>
        public string Name;
        public string Severity;

        /// <summary>The operator's own words, or null.</summary>
        public string Message;

        /// <summary>Of these, the rule runs on the ones that have its sensors.</summary>
        public NodeSelection Nodes;

        /// <summary>The local hours in which it raises alarms, or null for all.</summary>
        public DailyHours Between;

        /// <summary>One or two, which must all be met.</summary>
        public ConditionConfig[] Conditions;

        /// <summary>How long the conditions must be met before the alarm is raised.</summary>
        public int HoldS;

        /// <summary>How long they must not be met before it is cleared.</summary>
        public int ClearAfterS;

        public bool HasEdge => Conditions[0].IsEdge || Conditions[Conditions.Length - 1].IsEdge;

        public bool AppliesTo(long address, SensorConfig[] sensors) => Nodes.Includes(address) && FindsInputsAmong(sensors);

        public bool FindsInputsAmong(SensorConfig[] sensors) =>
            Conditions[0].InputAmong(sensors) != null && (Conditions.Length == 1 || Conditions[1].InputAmong(sensors) != null);
    }
}
