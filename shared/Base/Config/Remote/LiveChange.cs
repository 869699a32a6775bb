using System.Collections;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>
    /// A change of the config that concerns only which nodes there are, and their names and positions. It cannot cut the gateway
    /// off from its broker, so it needs neither a restart nor a trial. A job works it out, and the loop applies it.
    /// </summary>
    internal sealed class LiveChange
    {
        private const string NoPlace = "{\"name\":null,\"lat\":null,\"lon\":null}";

        /// <summary>The <see cref="NodeConfig"/> of each node that is new, renamed or moved.</summary>
        public readonly ArrayList Edited = new ArrayList();

        /// <summary>Those of them that are new, or that a rule has begun or ceased to name.</summary>
        public readonly ArrayList Rebound = new ArrayList();

        public readonly bool IsCoordinatorEdited;

        private readonly GatewayConfig _current;
        private readonly GatewayConfig _next;
        private readonly NodeConfig[] _nodes;
        private readonly RuleConfig[] _rules;

        /// <summary><paramref name="keptRules"/> are the rules in use that the next config still has, in their order.</summary>
        public LiveChange(GatewayConfig current, GatewayConfig next, RuleConfig[] keptRules)
        {
            _rules = keptRules;
            _current = current;
            _next = next;
            IsCoordinatorEdited = !HaveSamePlace(current.Coordinator, next.Coordinator);
            _nodes = new NodeConfig[next.Nodes.Length];
            for (int i = 0; i < _nodes.Length; i++)
            {
                // The table goes on using the entries that have not changed, so no second copy of them is kept.
                NodeConfig node = next.Nodes[i];
                NodeConfig before = current.FindNode(node.Address);
                _nodes[i] = before != null && HaveSamePlace(before, node) ? before : node;
                if (_nodes[i] == node)
                {
                    Edited.Add(node);
                }

                if (_nodes[i] == node && (before == null || !HaveSameRules(node.Address)))
                {
                    Rebound.Add(node);
                }
            }
        }

        /// <summary>The change between two configs, given with their texts, if it only renames or moves nodes; else null.</summary>
        public static LiveChange OfPlaces(GatewayConfig current, JsonValue currentJson, GatewayConfig next, JsonValue nextJson)
        {
            if (current.Nodes.Length != next.Nodes.Length || current.Rules.Length != next.Rules.Length)
            {
                return null;
            }

            var change = new LiveChange(current, next, current.Rules);
            string nodes = "";
            foreach (NodeConfig node in change.Edited)
            {
                if (current.FindNode(node.Address) == null)
                {
                    return null;
                }

                nodes = JsonText.Append(nodes, "\"" + Hex.Of64(node.Address) + "\":" + NoPlace);
            }

            // Without those names and positions, the two texts must be the same.
            JsonFields blank = new JsonFields()
                .Raw("coordinator", change.IsCoordinatorEdited ? NoPlace : null)
                .Raw("nodes", nodes == "" ? null : "{" + nodes + "}");
            var patch = JsonValue.Of(blank.ToString());
            return blank.Members != "" && JsonMerge.Apply(currentJson, patch).IsSameAs(JsonMerge.Apply(nextJson, patch)) ? change : null;
        }

        /// <summary>Makes the config in use say what the next one says.</summary>
        public void Apply()
        {
            foreach (NodeConfig node in Edited)
            {
                // What is remembered of a node's readings refers to its sensors, so those stay the same objects.
                node.Sensors = _current.FindNode(node.Address)?.Sensors ?? node.Sensors;
            }

            // The sensor stage holds on to every rule that it started with, so one that has gone is left with no node.
            int kept = 0;
            foreach (RuleConfig rule in _current.Rules)
            {
                rule.Nodes = kept < _rules.Length && _rules[kept] == rule
                    ? _next.Rules[kept++].Nodes
                    : new NodeSelection { IsExcept = false };
            }

            _current.Rules = _rules;
            _current.Nodes = _nodes;
            _current.Links = _next.Links;
            _current.Coordinator = _next.Coordinator;
            _current.RangeTest.Node = _next.RangeTest.Node;
        }

        private static bool HaveSamePlace(NodeConfig a, NodeConfig b)
        {
            return a.Name == b.Name
                && (a.Position == null || b.Position == null
                    ? a.Position == b.Position
                    : a.Position.Lat == b.Position.Lat && a.Position.Lon == b.Position.Lon);
        }

        private bool HaveSameRules(long address)
        {
            for (int i = 0; i < _rules.Length; i++)
            {
                if (_rules[i].Nodes.Includes(address) != _next.Rules[i].Nodes.Includes(address))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
