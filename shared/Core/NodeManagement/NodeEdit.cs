using System.Collections;
using Ceibo.Config;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.NodeManagement
{
    /// <summary>
    /// Rewrites the config for one node that is edited, replaced or removed, and checks the result as any remote change is checked.
    /// Whatever names the node follows it: rules, measured links and the button's range test.
    /// </summary>
    internal sealed class NodeEdit : Job
    {
        public readonly long Address;

        /// <summary>The same address for an edit, the new radio's for a replacement, and 0 for a removal.</summary>
        public readonly long NewAddress;

        /// <summary>The members to merge into the node's entry.</summary>
        public readonly JsonFields Members = new JsonFields();

        /// <summary>Null to keep the name.</summary>
        public string NewName;

        /// <summary>Whether the members go to the config's <c>coordinator</c> and not to its <c>nodes</c>.</summary>
        public bool IsCoordinatorSection;

        /// <summary>Whether the old radio is to be told to leave the mesh.</summary>
        public bool Leaves;

        /// <summary>Both null when the config stays as it is.</summary>
        public LiveChange Change;
        public byte[] SlotFile;

        /// <summary>A list of sentences.</summary>
        public string WarningsJson = "[]";

        private readonly ConfigSnapshot _stored;

        public NodeEdit(long address, long newAddress, ConfigSnapshot stored)
        {
            Address = address;
            NewAddress = newAddress;
            _stored = stored;
        }

        protected override void Work()
        {
            GatewayConfig config = _stored.Current;
            NodeConfig listed = config.FindNode(Address);
            if (NewAddress == 0 && listed == null && !IsInLinks(config) && config.RangeTest.Node != Address)
            {
                return;
            }

            JsonValue current = _stored.Load();
            JsonValue next = JsonMerge.Apply(current, JsonValue.Of(Patch(config, listed, current)));
            ConfigSnapshot.RequireSize(next);
            var warnings = new Warnings();
            GatewayConfig result = config;
            try
            {
                result = next.IsSameAs(current) ? config : Accept(next, config.Rules);
            }
            catch (BadInputException)
            {
                // For any other fault, this fails in the same way again.
                result = AcceptWithoutIdleRules(next, warnings);
            }

            WarningsJson = warnings.AddThoseOf(result).ToJson();
        }

        private GatewayConfig Accept(JsonValue next, RuleConfig[] keptRules)
        {
            byte[] json = next.ToBytes();
            GatewayConfig result = ConfigReader.Read(json);
            Change = new LiveChange(_stored.Current, result, keptRules);
            SlotFile = _stored.Seal(json);
            return result;
        }

        // A config is refused for a rule whose sensor no node has, and that must not keep a node from being removed.
        private GatewayConfig AcceptWithoutIdleRules(JsonValue next, Warnings warnings)
        {
            RuleConfig[] rules = _stored.Current.Rules;
            JsonValue[] items = rules.Length == 0 ? null : next.Member("rules").Items();
            var kept = new ArrayList();
            string list = "";
            for (int i = 0; i < rules.Length; i++)
            {
                if (RunsElsewhere(rules[i]))
                {
                    kept.Add(rules[i]);
                    list = JsonText.Append(list, items[i].ToString());
                }
                else
                {
                    warnings.Add("The rule " + Spelling.Show(rules[i].Name) + " was removed too, since no other node has its sensor.");
                }
            }

            var keptRules = new RuleConfig[kept.Count];
            kept.CopyTo(keptRules);
            return Accept(JsonMerge.Apply(next, JsonValue.Of("{\"rules\":[" + list + "]}")), keptRules);
        }

        private bool RunsElsewhere(RuleConfig rule)
        {
            GatewayConfig config = _stored.Current;
            bool runs = NewAddress != 0 || rule.FindsInputsAmong(config.Sensors)
                || !rule.FindsInputsAmong(config.SensorsOf(config.FindNode(Address)));
            for (int i = 0; !runs && i < config.Nodes.Length; i++)
            {
                NodeConfig node = config.Nodes[i];
                bool isFor = rule.Nodes.IsExcept || rule.Nodes.Includes(node.Address);
                runs = node.Address != Address && isFor && rule.FindsInputsAmong(config.SensorsOf(node));
            }

            return runs;
        }

        private string Patch(GatewayConfig config, NodeConfig listed, JsonValue current)
        {
            var patch = new JsonFields();
            string newHex = NewAddress == 0 ? null : Hex.Of64(NewAddress);
            bool changesRadio = NewAddress != Address;
            if (IsCoordinatorSection)
            {
                return patch.Nested("coordinator", Members).ToString();
            }

            if (listed != null)
            {
                string entry = newHex == null ? "null" : Members.Plain("address", changesRadio ? newHex : null).ToString();
                patch.Nested("nodes", new JsonFields().Raw(Hex.Of64(Address), entry));
            }
            else if (newHex != null)
            {
                patch.Nested("nodes", new JsonFields().Nested(newHex, Members));
            }

            if (config.Rules.Length > 0 && (changesRadio || NewName != null))
            {
                string newName = newHex == null ? null : NewName ?? listed?.Name;
                patch.Raw("rules", RuleReferences.Follow(current.Member("rules"), Address, listed?.Name, NewAddress, newName).ToString());
            }

            if (changesRadio && IsInLinks(config))
            {
                patch.Raw("links", Links(config, current.Member("links").Items(), newHex));
            }

            if (changesRadio && config.RangeTest.Node == Address)
            {
                patch.Raw("range_test", "{\"node\":" + (newHex == null ? "null" : "\"" + newHex + "\"") + "}");
            }

            return patch.ToString();
        }

        private bool IsInLinks(GatewayConfig config)
        {
            foreach (LinkConfig link in config.Links)
            {
                if (link.From == Address || link.To == Address)
                {
                    return true;
                }
            }

            return false;
        }

        // The new radio hangs where the old one did, so it takes its distances and gives up any that it had.
        private string Links(GatewayConfig config, JsonValue[] items, string newHex)
        {
            var kept = new JsonWriter(items.Length * 2).Add("[");
            for (int i = 0; i < items.Length; i++)
            {
                LinkConfig link = config.Links[i];
                string end = link.From == Address ? "from" : link.To == Address ? "to" : null;
                if (link.From != NewAddress && link.To != NewAddress && (end == null || newHex != null))
                {
                    string moved = new JsonFields().Plain(end, end == null ? null : newHex).ToString();
                    kept.Separate().Add(end == null ? items[i] : JsonMerge.Apply(items[i], JsonValue.Of(moved)));
                }
            }

            return kept.Add("]").ToValue().ToString();
        }
    }
}
