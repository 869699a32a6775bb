using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>Warns of rules that leave nodes out, that name nodes which are not there, or whose thresholds cannot work.</summary>
    internal static class RuleWarnings
    {
        // The narrowest range of any XBee. An XBee 3 may be set to a wider one than the config knows of, so these are only warnings.
        private const int UsualFullScaleMv = 1200;

        // No XBee runs on a supply outside these.
        private const int LowestSupplyMv = 2000;
        private const int HighestSupplyMv = 3600;
        private const int HighestFieldVolts = 1000;

        public static void Add(GatewayConfig config, Warnings warnings)
        {
            foreach (RuleCover cover in RuleCover.Of(config))
            {
                ArrayList lacking = cover.NodesThatAre(RuleCover.State.LacksSensor);
                if (lacking.Count > 0)
                {
                    int covered = cover.NodesThatAre(RuleCover.State.Covered).Count;
                    warnings.Add(
                        "The rule " + cover.Name + " covers " + JsonText.Whole(covered) + " of " + JsonText.Whole(config.Nodes.Length)
                        + " nodes: its sensors are not on " + Warnings.NamesOf(lacking) + ". A node's own sensors replace the common"
                        + " list. Add them there, or leave the node out with the rule's \"nodes\" or \"except\".");
                }
            }

            foreach (RuleConfig rule in config.Rules)
            {
                CheckNodes(config, rule, warnings);
                CheckThresholds(config, rule, warnings);
                if (AlarmKind.Find(rule.Name) != null)
                {
                    warnings.Add("The rule " + rule.Name + " has the name of a built-in alarm"
                        + (rule.Name == AlarmKind.SensorFault.Name ? ", so failed sensors are not reported" : "") + ". Rename it.");
                }

                if (rule.Between != null && !config.IsUtcOffsetGiven)
                {
                    warnings.Add("The hours of the rule " + rule.Name + " are taken as UTC. Set utc_offset to the site's local time.");
                }
            }
        }

        private static void CheckNodes(GatewayConfig config, RuleConfig rule, Warnings warnings)
        {
            NodeSelection nodes = rule.Nodes;
            string start = "The rule " + rule.Name + (nodes.IsExcept ? " leaves out " : " is for ");
            foreach (long address in nodes.Addresses)
            {
                if (config.FindNode(address) == null)
                {
                    warnings.Add(start + Hex.Of64(address) + ", which is not among the config's nodes. Check the address.");
                }
            }

            foreach (string name in nodes.UnknownNames)
            {
                warnings.Add(start + Spelling.Show(name) + ", which is neither an address nor the name of a node that has one.");
            }

            if (!nodes.IsExcept && nodes.Addresses.Length == 0)
            {
                warnings.Add("The rule " + rule.Name + " cannot fire, since it is for no node.");
            }
        }

        private static void CheckThresholds(GatewayConfig config, RuleConfig rule, Warnings warnings)
        {
            bool isForUnlisted = rule.Nodes.IsExcept;
            foreach (long address in rule.Nodes.Addresses)
            {
                isForUnlisted |= config.FindNode(address) == null;
            }

            // Nodes that the config does not list come last, and neighbours in the list are mostly alike.
            NodeConfig last = null;
            for (int i = 0; i < config.Nodes.Length + (isForUnlisted ? 1 : 0); i++)
            {
                NodeConfig node = i < config.Nodes.Length ? config.Nodes[i] : new NodeConfig();
                bool isLikeLast = last != null && node.Sensors == last.Sensors && node.AdcFullScaleMv == last.AdcFullScaleMv;
                if (isLikeLast || (node.Address != 0 && !rule.Nodes.Includes(node.Address)))
                {
                    continue;
                }

                last = node;
                SensorConfig[] sensors = config.SensorsOf(node);
                int fullScaleMv = node.AdcFullScaleMv > 0 ? node.AdcFullScaleMv : UsualFullScaleMv;
                for (int test = 0; test < rule.Conditions.Length && rule.FindsInputsAmong(sensors); test++)
                {
                    string problem = Judge(rule.Conditions[test], rule.Conditions[test].InputAmong(sensors), fullScaleMv);
                    if (problem != null)
                    {
                        warnings.Add("The rule " + rule.Name + problem);
                    }
                }
            }
        }

        /// <summary>What is wrong with a threshold, or null.</summary>
        private static string Judge(ConditionConfig condition, SensorConfig sensor, int fullScaleMv)
        {
            bool isAbove = condition.Kind == ConditionKind.Above;
            if ((!isAbove && condition.Kind != ConditionKind.Below) || (sensor.Field != null && sensor.Unit != "V"))
            {
                return null;
            }

            bool isPin = sensor.Channel < SensorConfig.SupplyChannel;
            double first = isPin ? sensor.ValueOf(0, fullScaleMv) : sensor.Field == null ? LowestSupplyMv : -HighestFieldVolts;
            double last = isPin ? sensor.ValueOf(SensorConfig.TopCount, fullScaleMv)
                : sensor.Field == null ? HighestSupplyMv
                : HighestFieldVolts;
            double lowest = first < last ? first : last;
            double highest = first < last ? last : first;
            string range = sensor.Field != null ? sensor.Name + " is in volts"
                : (isPin ? "on a " + JsonText.Whole(fullScaleMv) + " mV input, " : "") + sensor.Name + " reads only from "
                    + JsonText.Number(lowest, 6) + " to " + JsonText.Number(highest, 6);
            string advice = ". Change the threshold" + (sensor.Unit == null ? "" : ", which is in " + sensor.Unit)
                + (isPin ? ", or add a divider." : ".");

            double threshold = condition.Threshold;
            if (isAbove ? threshold >= highest : threshold <= lowest)
            {
                return isAbove && sensor.TopMeansHot
                    ? " cannot fire at " + sensor.Show(threshold) + ": " + range + ", so it fires at the top of that range instead" + advice
                    : " cannot fire: " + range + advice;
            }

            if (isAbove ? threshold < lowest : threshold > highest)
            {
                return " is always true, " + (isAbove ? "above " : "below ") + sensor.Show(threshold) + ": " + range + advice;
            }

            bool neverEnds = isAbove ? threshold - condition.Hysteresis < lowest : threshold + condition.Hysteresis > highest;
            return neverEnds ? " can never clear: " + range + ". Make its hysteresis smaller." : null;
        }
    }
}
