using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>
    /// Reads <c>rules</c>. A rule that could never fire is refused, since a misspelt sensor would otherwise be a fire alarm that stays
    /// quiet.
    /// </summary>
    internal sealed class RuleReader
    {
        /// <summary>The set of a node's rules fits one <c>int</c>.</summary>
        public const int MaxRules = 32;

        private const int MaxMessageLength = 160;
        private const int DayS = 86400;
        private const int EdgeClearAfterS = 60;
        private const double LargestValue = 1e9;
        private const string HoursExample = "[\"18:00\", \"06:00\"]";

        private readonly GatewayConfig _config;
        private readonly SensorReader _sensors;
        private readonly NodeListReader _nodeLists;

        public RuleReader(GatewayConfig config, SensorReader sensors)
        {
            _config = config;
            _sensors = sensors;
            _nodeLists = new NodeListReader(config.Nodes);
        }

        public RuleConfig[] Read(JsonSection root)
        {
            JsonValue[] items = root.List("rules", MaxRules);
            var rules = new RuleConfig[items.Length];
            for (int i = 0; i < items.Length; i++)
            {
                JsonSection section = root.Item("rules", items, i);
                section.Noun = "Rule";
                RuleConfig rule = ReadRule(section);
                CheckSensors(section, rule);
                for (int earlier = 0; earlier < i && !section.IsFaulty; earlier++)
                {
                    RuleConfig other = rules[earlier];
                    if (other != null && other.Name == rule.Name && other.Nodes.Overlaps(rule.Nodes))
                    {
                        section.Refuse(
                            "name",
                            "repeats " + Spelling.Show(rule.Name) + " on some of the same nodes. Give it another name, or keep the two "
                            + "apart with \"nodes\" in one and \"except\" in the other.");
                    }
                }

                rules[i] = section.IsFaulty ? null : rule;
            }

            return rules;
        }

        private static DailyHours ReadHours(JsonSection section)
        {
            if (!section.Has("between"))
            {
                return null;
            }

            JsonValue given = section.Value("between");
            JsonValue[] times = given.IsList ? JsonGuard.ItemsOf(given, 2) : null;
            bool isPair = times != null && times.Length == 2;
            int from = isPair ? DailyHours.ParseMinutes(times[0].AsText() ?? "") : -1;
            int to = isPair ? DailyHours.ParseMinutes(times[1].AsText() ?? "") : -1;
            if (from < 0 || to < 0 || from == to)
            {
                section.Refuse("between", "must be two different times of day on the 24-hour clock, as in " + HoursExample + ".");
            }

            return new DailyHours(from, to);
        }

        /// <summary>Null when it is too faulty to tell which sensor it tests, or how.</summary>
        private static ConditionConfig ReadCondition(JsonSection section)
        {
            bool hasUnknownKey = section.IsFaulty;
            section.Require("sensor", "\"temperature\"");
            var condition = new ConditionConfig { Sensor = section.Text("sensor", SensorReader.MaxNameLength) };
            string test = null;
            int count = 0;
            foreach (string key in new[] { "above", "below", "rise_per_min", "edge" })
            {
                if (section.Has(key))
                {
                    test = key;
                    count++;
                }
            }

            if (count != 1)
            {
                // A test that is missing may be the key that was misspelt.
                if (count > 1 || !hasUnknownKey)
                {
                    section.Refuse(
                        "sensor", "needs exactly one of above, below, rise_per_min and edge beside it. A second test goes in \"and\".");
                }

                return null;
            }

            if (test != "rise_per_min" && section.Has("window_s"))
            {
                section.Refuse("window_s", "belongs with rise_per_min. Remove it, or use hold_s.");
            }

            if (test == "edge")
            {
                condition.Kind = section.Choice("edge", "rising", "falling") == 0 ? ConditionKind.RisingEdge : ConditionKind.FallingEdge;
                if (section.Has("hysteresis"))
                {
                    section.Refuse("hysteresis", "does not apply to an edge. Use clear_after_s.");
                }
            }
            else
            {
                bool isRise = test == "rise_per_min";
                condition.Kind = isRise ? ConditionKind.Rise : test == "above" ? ConditionKind.Above : ConditionKind.Below;
                condition.Threshold = section.Number(test, LargestValue, isRise ? 0 : -LargestValue, LargestValue);
                condition.Hysteresis = section.Number("hysteresis", 0, 0, isRise ? condition.Threshold : LargestValue);
                condition.WindowS = section.Whole("window_s", condition.WindowS, 1, DayS);
            }

            return condition.Sensor == null ? null : condition;
        }

        private static string Explain(ConditionConfig condition, ArrayList lists)
        {
            var names = new ArrayList();
            foreach (SensorConfig[] sensors in lists)
            {
                if (SensorConfig.Named(sensors, condition.Sensor) != null)
                {
                    return condition.InputAmong(sensors) != null
                        ? "is on no node that has the rule's first sensor too. Both must be on one node."
                        : condition.IsEdge ? "is analog. Test it with above, below or rise_per_min."
                        : "is digital. Test it with edge.";
                }

                foreach (SensorConfig sensor in sensors)
                {
                    if (!names.Contains(sensor.Name))
                    {
                        names.Add(sensor.Name);
                    }
                }
            }

            string[] choices = new string[names.Count];
            names.CopyTo(choices);
            string advice = choices.Length == 0 ? "Add it to a node's sensors." : Spelling.Suggest(condition.Sensor, choices);
            return "is " + Spelling.Show(condition.Sensor) + ", which none of the rule's nodes has. " + advice;
        }

        private RuleConfig ReadRule(JsonSection section)
        {
            section.Allow(
                "name", "severity", "message", "node", "nodes", "except", "between", "hold_s", "clear_after_s", "and",
                "sensor", "above", "below", "rise_per_min", "edge", "hysteresis", "window_s");
            var rule = new RuleConfig { Conditions = new ConditionConfig[section.Has("and") ? 2 : 1] };
            rule.Conditions[0] = ReadCondition(section);
            bool hasEdge = section.Has("edge");
            if (rule.Conditions.Length == 2)
            {
                JsonSection second = section.Section("and");
                second.Allow("sensor", "above", "below", "rise_per_min", "edge", "hysteresis", "window_s");
                rule.Conditions[1] = ReadCondition(second);
                hasEdge |= second.Has("edge");
            }

            section.Require("name", "\"fire\"");
            rule.Name = ConfigReader.Identifier(section, "name");

            // A rule's name is its alarm's kind. Under a built-in one, it would clear the other's alarm.
            if (AlarmKind.Find(rule.Name) is AlarmKind builtIn && builtIn.IsReserved)
            {
                section.Refuse("name", "belongs to a built-in alarm. Choose another name.");
            }

            int severity = section.Choice("severity", Severity.Info, Severity.Warning, Severity.Critical);
            rule.Severity = severity == 0 ? Severity.Info : severity == 2 ? Severity.Critical : Severity.Warning;
            rule.Message = section.Text("message", MaxMessageLength);
            rule.Nodes = _nodeLists.Read(section);
            rule.Between = ReadHours(section);
            rule.HoldS = section.Whole("hold_s", 0, 0, DayS);
            rule.ClearAfterS = section.Whole("clear_after_s", hasEdge ? EdgeClearAfterS : 0, 0, DayS);
            return rule;
        }

        private void CheckSensors(JsonSection section, RuleConfig rule)
        {
            foreach (ConditionConfig condition in rule.Conditions)
            {
                if (condition == null || _sensors.MayHaveRefused(condition.Sensor))
                {
                    return;
                }
            }

            // The fault is in the first condition unless some node has that sensor.
            ArrayList lists = ListsOf(rule.Nodes);
            int faulty = 0;
            for (int i = 0; i < lists.Count; i++)
            {
                var sensors = (SensorConfig[])lists[i];
                if (rule.FindsInputsAmong(sensors))
                {
                    return;
                }

                faulty = rule.Conditions[0].InputAmong(sensors) != null ? 1 : faulty;
            }

            section.Refuse(faulty == 0 ? "sensor" : "and.sensor", Explain(rule.Conditions[faulty], lists));
        }

        /// <summary>The lists of sensors that the nodes have. With no node named, any list will do, and a warning tells the rest.</summary>
        private ArrayList ListsOf(NodeSelection nodes)
        {
            if (nodes.IsExcept || nodes.Addresses.Length == 0 || nodes.Addresses[0] == 0 || nodes.UnknownNames.Length > 0)
            {
                var all = (ArrayList)_sensors.Lists.Clone();
                all.Insert(0, _config.Sensors);
                return all;
            }

            var lists = new ArrayList();
            foreach (long address in nodes.Addresses)
            {
                lists.Add(_config.SensorsOf(_config.FindNode(address)));
            }

            return lists;
        }
    }
}
