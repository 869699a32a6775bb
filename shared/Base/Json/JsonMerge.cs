namespace Ceibo.Json
{
    /// <summary>
    /// Applies a JSON Merge Patch (RFC 7396) to text, keeping the author's keys and numbers as written. One thing is
    /// added: an object patches a list by the <c>address</c> of its items, so one node of 500 can be changed alone.
    /// </summary>
    internal static class JsonMerge
    {
        /// <summary><paramref name="target"/> may be null.</summary>
        public static string Apply(JsonValue target, JsonValue patch)
        {
            if (!patch.IsObject)
            {
                return patch.ToString();
            }

            JsonValue[] changes = patch.Children();
            if (target != null && target.IsList)
            {
                return ApplyByAddress(target.Children(), changes);
            }

            string members = "";
            JsonValue[] existing = target != null && target.IsObject ? target.Children() : new JsonValue[0];
            for (int i = 0; i < existing.Length; i += 2)
            {
                JsonValue change = patch.Member(existing[i].AsText());
                if (change == null || !change.IsNull)
                {
                    members = JsonText.Append(
                        members,
                        existing[i].ToString() + ":" + (change == null ? existing[i + 1].ToString() : Apply(existing[i + 1], change)));
                }
            }

            for (int i = 0; i < changes.Length; i += 2)
            {
                string key = changes[i].AsText();
                if (!changes[i + 1].IsNull && (existing.Length == 0 || target.Member(key) == null))
                {
                    string value = key == "nodes" && changes[i + 1].IsObject
                        ? ApplyByAddress(new JsonValue[0], changes[i + 1].Children())
                        : Apply(null, changes[i + 1]);
                    members = JsonText.Append(members, changes[i].ToString() + ":" + value);
                }
            }

            return "{" + members + "}";
        }

        private static string ApplyByAddress(JsonValue[] items, JsonValue[] changes)
        {
            long[] addresses = new long[changes.Length / 2];
            for (int i = 0; i < addresses.Length; i++)
            {
                addresses[i] = AddressText.Parse(changes[2 * i].AsText());
                if (addresses[i] == 0)
                {
                    throw new BadInputException(
                        Spelling.Show(changes[2 * i].AsText()) + " is not an address. Send a list whole, or change nodes by address.");
                }
            }

            string list = "";
            foreach (JsonValue item in items)
            {
                long address = AddressText.Parse(item.Member("address")?.AsText() ?? "");
                int at = addresses.Length - 1;
                while (at >= 0 && (address == 0 || addresses[at] != address))
                {
                    at--;
                }

                if (at < 0)
                {
                    list = JsonText.Append(list, item.ToString());
                    continue;
                }

                addresses[at] = 0;
                list = changes[(2 * at) + 1].IsNull ? list : JsonText.Append(list, Apply(item, changes[(2 * at) + 1]));
            }

            for (int i = 0; i < addresses.Length; i++)
            {
                if (addresses[i] != 0 && !changes[(2 * i) + 1].IsNull)
                {
                    list = JsonText.Append(
                        list, Apply(JsonValue.Of("{\"address\":\"" + Hex.Of64(addresses[i]) + "\"}"), changes[(2 * i) + 1]));
                }
            }

            return "[" + list + "]";
        }
    }
}
