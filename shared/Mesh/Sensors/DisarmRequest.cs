using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>Answers <c>request/disarm</c>, which keeps a rule from raising alarms while a crew works.</summary>
    internal sealed class DisarmRequest : IRequestHandler
    {
        /// <summary>A rule that is forgotten must not stay off for a season.</summary>
        public const int LongestS = 7 * 86400;

        private const int MaxNodes = 64;

        private readonly GatewayConfig _config;
        private readonly NodeTable _nodes;
        private readonly Arming _arming;

        public DisarmRequest(GatewayConfig config, NodeTable nodes, Arming arming)
        {
            _config = config;
            _nodes = nodes;
            _arming = arming;
        }

        public string Handle(JsonSection request, long nowMs)
        {
            request.Allow("rule", "for_s", "nodes");
            request.Require("rule", "\"intrusion\"");
            request.Require("for_s", "3600, or 0 to arm the rule again");
            _arming.Set(ReadRule(request), ReadNodes(request), request.Whole("for_s", 0, 0, LongestS), nowMs);
            return new JsonFields().Raw("disarmed", _arming.ToJson(nowMs)).ToString();
        }

        private string ReadRule(JsonSection request)
        {
            string name = request.Text("rule", SensorReader.MaxNameLength);
            if (_config.HasRule(name))
            {
                return name;
            }

            string[] names = _config.RuleNames();
            throw request.Error("rule", "is " + Spelling.Show(name) + ", which the config does not have. "
                + (names.Length == 0 ? "It has no rules." : Spelling.Suggest(name, names)));
        }

        private long[] ReadNodes(JsonSection request)
        {
            if (!request.Has("nodes"))
            {
                return null;
            }

            // The config's names are found natively. Only a radio's own name takes a search of the table.
            NodeSelection chosen = new NodeListReader(_config.Nodes).Read(request);
            int listed = chosen.Addresses.Length;
            long[] addresses = new long[listed + chosen.UnknownNames.Length];
            if (addresses.Length is 0 or > MaxNodes)
            {
                throw request.Error("nodes", "must name 1 to " + JsonText.Whole(MaxNodes) + " nodes. Leave it out to mean every node.");
            }

            for (int i = 0; i < addresses.Length; i++)
            {
                string name = i < listed ? null : chosen.UnknownNames[i - listed];
                Node node = name == null ? _nodes.Find(chosen.Addresses[i]) : NodeNames.NextNamed(_nodes, name, 0);
                addresses[i] = node != null ? node.Address : throw new BadInputException(
                    "Unknown node " + Spelling.Show(name ?? Hex.Of64(chosen.Addresses[i]))
                    + ". Give the 64-bit address or the name of a node that is in the config or has been heard.");
            }

            return addresses;
        }
    }
}
