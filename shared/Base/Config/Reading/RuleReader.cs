using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>
    /// Reads <c>rules</c>. A rule that could never fire is refused, since a misspelt sensor would otherwise be a fire alarm that stays
    /// quiet.
    /// </summary>
    internal static class RuleReader
    {
        private const int MaxRules = 32;
        private const int MaxMessageLength = 160;
        private const int DayS = 86400;
        private const int EdgeClearAfterS = 60;
        private const double LargestValue = 1e9;

        public static RuleConfig[] Read(JsonSection root, GatewayConfig config)
        {
            JsonValue[] items = root.List("rules", MaxRules);
            var rules = new RuleConfig[items.Length];
            for (int i = 0; i < items.Length; i++)
            {
                JsonSection section = root.Item("rules", items, i);
                RuleConfig rule = ReadRule(section);
                CheckSensors(section, rule, config);
                for (int earlier = 0; earlier < i; earlier++)
                {
                    RuleConfig other = rules[earlier];
                    if (other.Name == rule.Name && (other.Node == rule.Node || other.Node == 0 || rule.Node == 0))
                    {
                        throw section.Error("name", "repeats " + Spelling.Show(rule.Name) + ". Give each rule of a node its own name.");
                    }
                }

                rules[i] = rule;
            }

            return rules;
        }

        private static RuleConfig ReadRule(JsonSection section)
        {
            section.Allow(
                "name", "severity", "message", "node", "hold_s", "clear_after_s", "and",
                "sensor", "above", "below", "rise_per_min", "edge", "hysteresis", "window_s");
            section.Require("name", "\"fire\"");

            var rule = new RuleConfig();
            rule.Name = ConfigReader.Identifier(section, "name");

            // A rule's name is its alarm's kind. Under a built-in one, it would clear the other's alarm.
            if (AlarmKind.Find(rule.Name) is { IsReserved: true })
            {
                throw section.Error("name", "belongs to a built-in alarm. Choose another name.");
            }

            string[] severities = { Severity.Info, Severity.Warning, Severity.Critical };
            rule.Severity = section.Has("severity") ? severities[section.Choice("severity", severities)] : Severity.Warning;
            rule.Message = section.Text("message", MaxMessageLength);
            rule.Node = section.Address("node");
            rule.Conditions = new ConditionConfig[section.Has("and") ? 2 : 1];
            rule.Conditions[0] = ReadCondition(section);

            JsonSection second = section.Section("and");
            if (section.Has("and"))
            {
                second.Allow("sensor", "above", "below", "rise_per_min", "edge", "hysteresis", "window_s");
                rule.Conditions[1] = ReadCondition(second);
            }

            rule.HoldS = section.Whole("hold_s", 0, 0, DayS);
            rule.ClearAfterS = section.Whole("clear_after_s", section.Has("edge") || second.Has("edge") ? EdgeClearAfterS : 0, 0, DayS);
            return rule;
        }

        private static ConditionConfig ReadCondition(JsonSection section)
        {
            section.Require("sensor", "\"temperature\"");
            var condition = new ConditionConfig();
            condition.Sensor = section.Text("sensor", SensorReader.MaxNameLength);

            string[] tests = { "above", "below", "rise_per_min", "edge" };
            string test = null;
            int count = 0;
            foreach (string key in tests)
            {
                test = section.Has(key) ? key : test;
                count += section.Has(key) ? 1 : 0;
            }

            if (count != 1)
            {
                throw section.Error(
                    "sensor", "needs exactly one of above, below, rise_per_min and edge beside it. A second test goes in \"and\".");
            }

            if (test != "rise_per_min" && section.Has("window_s"))
            {
                throw section.Error("window_s", "belongs with rise_per_min. Remove it, or use hold_s.");
            }

            if (test == "edge")
            {
                condition.Kind = section.Choice("edge", "rising", "falling") == 0 ? ConditionKind.RisingEdge : ConditionKind.FallingEdge;
                return section.Has("hysteresis")
                    ? throw section.Error("hysteresis", "does not apply to an edge. Use clear_after_s.")
                    : condition;
            }

            condition.Kind = test == "above" ? ConditionKind.Above : test == "below" ? ConditionKind.Below : ConditionKind.Rise;
            condition.Threshold = section.Number(test, 0, condition.Kind == ConditionKind.Rise ? 0 : -LargestValue, LargestValue);
            condition.Hysteresis = section.Number(
                "hysteresis", 0, 0, condition.Kind == ConditionKind.Rise ? condition.Threshold : LargestValue);
            condition.WindowS = section.Whole("window_s", condition.WindowS, 1, DayS);
            return condition;
        }

        private static void CheckSensors(JsonSection section, RuleConfig rule, GatewayConfig config)
        {
            var lists = new ArrayList();
            lists.Add(config.SensorsOf(config.FindNode(rule.Node)));
            for (int i = 0; i < config.Nodes.Length && rule.Node == 0; i++)
            {
                SensorConfig[] sensors = config.SensorsOf(config.Nodes[i]);
                if (!lists.Contains(sensors))
                {
                    lists.Add(sensors);
                }
            }

            // The fault is in the first condition unless some node has that sensor.
            int faulty = 0;
            foreach (SensorConfig[] sensors in lists)
            {
                int usable = 0;
                while (usable < rule.Conditions.Length && rule.Conditions[usable].InputAmong(sensors) != null)
                {
                    usable++;
                }

                faulty = usable > faulty ? usable : faulty;
            }

            if (faulty < rule.Conditions.Length)
            {
                throw section.Error(faulty == 0 ? "sensor" : "and.sensor", Explain(rule.Conditions[faulty], lists));
            }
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
    }
}
