using System.Collections;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>Finds each node its <see cref="SensorPlan"/>, and picks up the alarms that it had before a restart.</summary>
    internal sealed class NodeBinder
    {
        // A site has a few kinds of node. If each node is a kind of its own, looking further back would find nothing.
        private const int PlansCompared = 16;

        private readonly GatewayConfig _config;

        // Plans know rules by their places here, and removing a node can shorten the config's own list.
        private readonly RuleConfig[] _rules;
        private readonly IAlarmSink _alarms;
        private readonly Arming _arming;
        private readonly ArrayList _plans = new ArrayList();

        public NodeBinder(GatewayConfig config, IAlarmSink alarms, Arming arming)
        {
            _config = config;
            _rules = config.Rules;
            _alarms = alarms;
            _arming = arming;
        }

        public SensorPlan PlanOf(Node node)
        {
            int ruleSet = 0;
            for (int i = 0; i < _rules.Length; i++)
            {
                ruleSet |= _rules[i].Nodes.Includes(node.Address) ? 1 << i : 0;
            }

            return PlanOf(_config.SensorsOf(node.Config), node.AdcFullScaleMv, ruleSet);
        }

        /// <summary>The plan for another full scale, as when a radio has told its family. A node's values and states fit both.</summary>
        public SensorPlan Rescale(SensorPlan plan, int fullScaleMv) => PlanOf(plan.Sensors, fullScaleMv, plan.RuleSet);

        public NodeSensors Bind(Node node)
        {
            SensorPlan plan = PlanOf(node);
            var state = new NodeSensors(plan);
            for (int i = 0; i < plan.Rules.Length; i++)
            {
                if (_alarms.IsRaised(plan.Rules[i].Kind, node.Hex))
                {
                    state.SetRule(i, new RuleState { Phase = RulePhase.Inherited });
                }
            }

            state.Failed = _alarms.IsRaised(AlarmKind.SensorFault, node.Hex) ? SensorWatch.Inherited : 0;
            return state;
        }

        public void Unbind(Node node, long nowMs)
        {
            if (node.Sensors is NodeSensors state)
            {
                node.Sensors = null;
                string message = node.Name + " has been removed or replaced.";
                _alarms.Clear(AlarmKind.Flooding, node.Hex, message, nowMs);
                _alarms.Clear(AlarmKind.SensorFault, node.Hex, message, nowMs);
                foreach (Rule rule in state.Plan.Rules)
                {
                    _alarms.Clear(rule.Kind, node.Hex, message, nowMs);
                }
            }
        }

        /// <summary>Why a rule's alarm from before a restart can be neither confirmed nor cleared by a reading, or null.</summary>
        public string WhyOver(string rule, long address)
        {
            // Without a usable config there are no rules, and that says nothing of the fire.
            if (_config.Broker.Host == null)
            {
                return null;
            }

            SensorConfig[] sensors = _config.SensorsOf(_config.FindNode(address));
            foreach (RuleConfig config in _rules)
            {
                if (config.Name == rule && config.AppliesTo(address, sensors))
                {
                    return null;
                }
            }

            return "The rule " + rule + (_config.HasRule(rule) ? " no longer applies to this node." : " has been removed from the config.");
        }

        private SensorPlan PlanOf(SensorConfig[] sensors, int fullScaleMv, int ruleSet)
        {
            for (int i = 0; i < _plans.Count; i++)
            {
                var known = (SensorPlan)_plans[i];
                if (known.Sensors == sensors && known.FullScaleMv == fullScaleMv && known.RuleSet == ruleSet)
                {
                    return known;
                }
            }

            if (_plans.Count == PlansCompared)
            {
                _plans.RemoveAt(0);
            }

            var plan = new SensorPlan(sensors, fullScaleMv, _rules, ruleSet, _alarms, _arming);
            _plans.Add(plan);
            return plan;
        }
    }
}
