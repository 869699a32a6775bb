using Ceibo.Config;
using Ceibo.Json;

namespace Ceibo.Topology
{
    /// <summary>Finds nodes by what people call them. Case does not matter, except in accented letters.</summary>
    internal static class NodeNames
    {
        public const int MaxLength = 64;

        /// <summary>The node that a request's key gives by its address or its name.</summary>
        public static Node Require(NodeTable nodes, JsonSection request, string key) =>
            Find(nodes, request, key) ?? throw Unknown(request.Text(key, MaxLength), "");

        public static BadInputException Unknown(string text, string advice) => new BadInputException(
            "Unknown node " + Spelling.Show(text)
                + ". Give the 64-bit address or the name of a node that is in the config or has been heard."
                + advice);

        /// <summary>As <see cref="Require"/>, but null for a node that is not in the table.</summary>
        public static Node Find(NodeTable nodes, JsonSection request, string key)
        {
            request.Require(key, "\"0013A20040E43745\"");
            string text = request.Text(key, MaxLength);
            Node found = nodes.Find(AddressText.Parse(text));
            if (found != null)
            {
                return found;
            }

            found = NextNamed(nodes, text, 0);
            return found == null || NextNamed(nodes, text, found.Index + 1) == null
                ? found
                : throw request.Error(key, "is the name of more than one node. Give the address.");
        }

        /// <summary>The first node with this name from a place in the table on, or null.</summary>
        public static Node NextNamed(NodeTable nodes, string name, int index)
        {
            string lower = name.Trim().ToLower();
            string lowerJson = JsonText.Quote(lower).ToLower();
            for (int count = nodes.Count; index < count; index++)
            {
                Node node = nodes[index];
                string given = node.Config?.Name;
                if ((given == null ? node.RadioNameJson?.ToLower() == lowerJson : given.ToLower() == lower) && !node.Has(NodeFlags.Removed))
                {
                    return node;
                }
            }

            return null;
        }

        /// <summary>Whether the config gives this name, a JSON string or null, to some radio.</summary>
        public static bool IsInConfig(GatewayConfig config, string nameJson)
        {
            if (nameJson == null)
            {
                return false;
            }

            string lower = JsonValue.Of(nameJson).AsText().ToLower();
            foreach (NodeConfig node in config.Nodes)
            {
                if (node.Name?.ToLower() == lower)
                {
                    return true;
                }
            }

            return config.Coordinator.Name?.ToLower() == lower;
        }
    }
}
