using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Topology;

namespace Ceibo.NodeManagement
{
    /// <summary>Answers <c>request/edit-node</c>, which renames or moves a node.</summary>
    internal sealed class EditNodeRequest : ISlowRequestHandler
    {
        private readonly NodeManager _manager;

        public EditNodeRequest(NodeManager manager)
        {
            _manager = manager;
        }

        public Job Prepare(JsonSection request)
        {
            request.Allow("node", "name", "lat", "lon");
            Node node = NodeNames.Require(_manager.Nodes, request, "node");
            if (!request.Has("name") && !request.Has("lat") && !request.Has("lon"))
            {
                throw new BadInputException("Give a new name, or a new lat and lon, or all three.");
            }

            NodeEdit edit = _manager.BeginEdit(node.Address, node.Address);
            edit.IsCoordinatorSection = node == _manager.Nodes.Coordinator && node.Config != _manager.Config.FindNode(node.Address);
            edit.NewName = ReadName(request, node);
            edit.Members.Text("name", edit.NewName);
            if (request.Has("lat") || request.Has("lon"))
            {
                AddDegrees(edit, request, "lat", 90, node);
                AddDegrees(edit, request, "lon", 180, node);
            }

            return edit;
        }

        public string Finish(Job job) => _manager.Finish((NodeEdit)job);

        // The number is stored as it was written. One of the two may be left out if the node has a position already.
        private static void AddDegrees(NodeEdit edit, JsonSection request, string key, int limit, Node node)
        {
            if (node.Position == null)
            {
                request.Require(key, key == "lat" ? "-2.152275" : "-79.976367");
            }

            request.Number(key, 0, -limit, limit);
            edit.Members.Raw(key, request.Has(key) ? request.Value(key).ToString() : null);
        }

        // Requests and rules give a node by its name or its address, so a name must be told from both.
        private string ReadName(JsonSection request, Node node)
        {
            string name = request.Text("name", NodeNames.MaxLength)?.Trim();
            if (name == null)
            {
                return null;
            }

            if (name == "" || AddressText.Parse(name) != 0)
            {
                throw request.Error("name", name == "" ? "is blank." : "reads as an address. Choose another.");
            }

            Node other = NodeNames.NextNamed(_manager.Nodes, name, 0);
            other = other == node ? NodeNames.NextNamed(_manager.Nodes, name, node.Index + 1) : other;
            return other == null ? name : throw request.Error("name", "is that of " + other.Hex + " already. Choose another.");
        }
    }
}
