using System.Collections;
using Ceibo.Propagation;

namespace Ceibo.Config
{
    /// <summary>A validated config. A new instance holds every default, and only a <see cref="LiveChange"/> alters one in use.</summary>
    internal sealed class GatewayConfig
    {
        /// <summary>The gateway's name in topics.</summary>
        public string Name = "ceibo";

        public BrokerConfig Broker = new BrokerConfig();
        public RadioConfig Radio = new RadioConfig();
        public PinConfig Pins = new PinConfig();
        public LeeModel Model = new LeeModel();
        public MonitorConfig Monitor = new MonitorConfig();
        public AlarmConfig Alarms = new AlarmConfig();
        public RangeTestConfig RangeTest = new RangeTestConfig();
        public LimitConfig Limits = new LimitConfig();
        public bool HomeAssistant;
        public string DiscoveryPrefix = "homeassistant";

        /// <summary>How far the site's local time is ahead of UTC.</summary>
        public int UtcOffsetMinutes;
        public bool IsUtcOffsetGiven;

        /// <summary>The coordinator's name and position. Its address comes from the radio.</summary>
        public NodeConfig Coordinator = new NodeConfig();

        /// <summary>The nodes that have an address, sorted by it. Planned nodes without one are left out.</summary>
        public NodeConfig[] Nodes = new NodeConfig[0];
        public LinkConfig[] Links = new LinkConfig[0];

        /// <summary>The sensors of every node that has no list of its own.</summary>
        public SensorConfig[] Sensors = new SensorConfig[0];
        public RuleConfig[] Rules = new RuleConfig[0];

        /// <summary>The sensors of a node, whose config is null when it is not listed.</summary>
        public SensorConfig[] SensorsOf(NodeConfig node) => node == null || node.Sensors == null ? Sensors : node.Sensors;

        /// <summary>Each name once, in the order of the rules.</summary>
        public string[] RuleNames()
        {
            var names = new ArrayList();
            foreach (RuleConfig rule in Rules)
            {
                if (!names.Contains(rule.Name))
                {
                    names.Add(rule.Name);
                }
            }

            return (string[])names.ToArray(typeof(string));
        }

        public bool HasRule(string name)
        {
            foreach (RuleConfig rule in Rules)
            {
                if (rule.Name == name)
                {
                    return true;
                }
            }

            return false;
        }

        public NodeConfig FindNode(long address)
        {
            int low = 0;
            int high = Nodes.Length - 1;
            while (low <= high)
            {
                int middle = (low + high) >> 1;
                NodeConfig node = Nodes[middle];
                if (node.Address == address)
                {
                    return node;
                }

                if (node.Address < address)
                {
                    low = middle + 1;
                }
                else
                {
                    high = middle - 1;
                }
            }

            return null;
        }
    }
}
