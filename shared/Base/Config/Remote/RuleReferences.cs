using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>Rewrites what a config's rules say of a node that has been renamed, replaced or removed.</summary>
    internal static class RuleReferences
    {
        /// <summary>
        /// The list <paramref name="rules"/>, with every mention of the node brought up to date. A removed node has no new address
        /// (0) and no new name (null); rules go on naming it, by its old address.
        /// </summary>
        public static JsonValue Follow(JsonValue rules, long oldAddress, string oldName, long newAddress, string newName)
        {
            string byAddress = JsonText.Quote(Hex.Of64(newAddress == 0 ? oldAddress : newAddress));
            string byName = newName == null || AddressText.Parse(newName) != 0 ? byAddress : JsonText.Quote(newName);
            var output = new JsonWriter(rules.End - rules.Start).Add("[");
            foreach (JsonValue rule in rules.Items())
            {
                string key = IsGiven(rule, "node") ? "node" : IsGiven(rule, "nodes") ? "nodes" : IsGiven(rule, "except") ? "except" : null;
                if (key == null)
                {
                    output.Separate().Add(rule);
                    continue;
                }

                string list = "";
                foreach (JsonValue entry in key == "node" ? new[] { rule.Member(key) } : rule.Member(key).Items())
                {
                    long address = AddressText.Parse(entry.AsText());
                    bool isNamed = address == 0 && NodeListReader.Fold(entry.AsText()) == NodeListReader.Fold(oldName);
                    list = JsonText.Append(list, address == oldAddress ? byAddress : isNamed ? byName : entry.ToString());
                }

                string patch = "{\"" + key + "\":" + (key == "node" ? list : "[" + list + "]") + "}";
                output.Separate().Add(JsonMerge.Apply(rule, JsonValue.Of(patch)));
            }

            return output.Add("]").ToValue();
        }

        private static bool IsGiven(JsonValue rule, string key) => rule.Member(key) is JsonValue value && !value.IsNull;
    }
}
