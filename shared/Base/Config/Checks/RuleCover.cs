using System.Collections;

namespace Ceibo.Config
{
    /// <summary>Which of a config's nodes the rules of one name watch, and why they do not watch the others.</summary>
    internal sealed class RuleCover
    {
        public readonly string Name;

        /// <summary>Whether a node that the config does not list is covered too.</summary>
        public readonly bool CoversUnlisted;

        private readonly NodeConfig[] _nodes;
        private readonly byte[] _states;

        private RuleCover(GatewayConfig config, string name)
        {
            Name = name;
            _nodes = config.Nodes;
            _states = new byte[_nodes.Length];
            foreach (RuleConfig rule in config.Rules)
            {
                if (rule.Name == name)
                {
                    Mark(config, rule);
                    CoversUnlisted |= rule.Nodes.IsExcept && rule.FindsInputsAmong(config.Sensors);
                }
            }
        }

        public enum State
        {
            /// <summary>The rules' <c>nodes</c> and <c>except</c> leave it out.</summary>
            Excluded,
            LacksSensor,
            Covered,
        }

        /// <summary>One for each name, in the order of the rules.</summary>
        public static RuleCover[] Of(GatewayConfig config)
        {
            string[] names = config.RuleNames();
            var covers = new RuleCover[names.Length];
            for (int i = 0; i < covers.Length; i++)
            {
                covers[i] = new RuleCover(config, names[i]);
            }

            return covers;
        }

        /// <summary>The state of a node, by its place in <see cref="GatewayConfig.Nodes"/>.</summary>
        public State StateOf(int index) => (State)_states[index];

        /// <summary>A list of <see cref="NodeConfig"/>.</summary>
        public ArrayList NodesThatAre(State state)
        {
            var found = new ArrayList();
            for (int i = 0; i < _states.Length; i++)
            {
                if (_states[i] == (byte)state)
                {
                    found.Add(_nodes[i]);
                }
            }

            return found;
        }

        private void Mark(GatewayConfig config, RuleConfig rule)
        {
            bool isForAll = rule.Nodes.IsExcept && rule.Nodes.Addresses.Length == 0;
            SensorConfig[] lastSensors = null;
            State state = State.Excluded;
            for (int i = 0; i < _nodes.Length; i++)
            {
                if (isForAll || rule.Nodes.Includes(_nodes[i].Address))
                {
                    // Neighbours in the list mostly share their sensors.
                    SensorConfig[] sensors = _nodes[i].Sensors ?? config.Sensors;
                    if (sensors != lastSensors)
                    {
                        lastSensors = sensors;
                        state = rule.FindsInputsAmong(sensors) ? State.Covered : State.LacksSensor;
                    }

                    _states[i] = (byte)state;
                }
            }
        }
    }
}
