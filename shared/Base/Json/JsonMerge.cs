using System;

namespace Ceibo.Json
{
    /// <summary>
    /// Applies a JSON Merge Patch (RFC 7396) to text, keeping the author's order and numbers as written. One thing is
    /// added: an object patches a list by the <c>address</c> of its items, so one node of 500 can be changed alone.
    /// </summary>
    internal static class JsonMerge
    {
        public static JsonValue Apply(JsonValue target, JsonValue patch)
        {
            var output = new JsonWriter(target.End - target.Start + patch.End - patch.Start);
            Merge(target, patch, output);
            return output.ToValue();
        }

        /// <summary><paramref name="target"/> may be null.</summary>
        private static void Merge(JsonValue target, JsonValue patch, JsonWriter output)
        {
            if (!patch.IsObject)
            {
                output.Add(patch);
            }
            else if (target != null && target.IsList)
            {
                MergeByAddress(target.Items(), Open(patch), output);
            }
            else
            {
                // Members are read afresh and not kept, so that only one path through the tree is in memory.
                MergeObject(target != null && target.IsObject ? Open(target) : new JsonMembers(), Open(patch), output);
            }
        }

        private static JsonMembers Open(JsonValue value) => (JsonMembers)value.Content ?? JsonGuard.MembersOf(value);

        private static void MergeObject(JsonMembers existing, JsonMembers changes, JsonWriter output)
        {
            output.Add("{");
            for (int i = 0; i < existing.Count; i++)
            {
                JsonValue change = changes.Find(existing.Keys[i]);
                if (change == null || !change.IsNull)
                {
                    output.Separate().Add(JsonText.Quote(existing.Keys[i]) + ":");
                    if (change == null)
                    {
                        output.Add(existing.Values[i]);
                    }
                    else
                    {
                        Merge(existing.Values[i], change, output);
                    }
                }
            }

            for (int i = 0; i < changes.Count; i++)
            {
                string key = changes.Keys[i];
                if (!changes.Values[i].IsNull && existing.Find(key) == null)
                {
                    output.Separate().Add(JsonText.Quote(key) + ":");
                    Merge(key == "nodes" ? JsonValue.Of("[]") : null, changes.Values[i], output);
                }
            }

            output.Add("}");
        }

        private static void MergeByAddress(JsonValue[] items, JsonMembers changes, JsonWriter output)
        {
            long[] addresses = new long[changes.Count];
            for (int i = 0; i < addresses.Length; i++)
            {
                addresses[i] = AddressText.Parse(changes.Keys[i]);
                if (addresses[i] == 0)
                {
                    throw new BadInputException(
                        Spelling.Show(changes.Keys[i]) + " is not an address. Send a list whole, or change nodes by address.");
                }
            }

            output.Add("[");
            foreach (JsonValue item in items)
            {
                long address = item.IsObject ? AddressText.Parse(Open(item).Find("address")?.AsText() ?? "") : 0;
                int at = address == 0 ? -1 : Array.IndexOf(addresses, address);
                if (at < 0)
                {
                    output.Separate().Add(item);
                    continue;
                }

                addresses[at] = 0;
                if (!changes.Values[at].IsNull)
                {
                    Merge(item, changes.Values[at], output.Separate());
                }
            }

            for (int i = 0; i < addresses.Length; i++)
            {
                if (addresses[i] != 0 && !changes.Values[i].IsNull)
                {
                    Merge(JsonValue.Of("{\"address\":\"" + Hex.Of64(addresses[i]) + "\"}"), changes.Values[i], output.Separate());
                }
            }

            output.Add("]");
        }
    }
}
