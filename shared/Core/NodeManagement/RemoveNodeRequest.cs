using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Topology;

namespace Ceibo.NodeManagement
{
    /// <summary>Answers <c>request/remove-node</c>.</summary>
    internal sealed class RemoveNodeRequest : ISlowRequestHandler
    {
        private readonly NodeManager _manager;

        public RemoveNodeRequest(NodeManager manager)
        {
            _manager = manager;
        }

        public Job Prepare(JsonSection request)
        {
            request.Allow("node", "leave", "force");
            bool force = request.Flag("force", false);
            Node node = NodeNames.Find(_manager.Nodes, request, "node");
            string text = request.Text("node", NodeNames.MaxLength);
            long address = node == null ? AddressText.Parse(text) : node.Address;

            // Removing a node twice does no harm. An address that the gateway has never known is more likely a typing error.
            if (node == null && (address == 0 || !(force || _manager.Nodes.RemovedAddresses.Contains(address))))
            {
                throw NodeNames.Unknown(
                    text, address == 0 ? "" : " To clear the topics of this address all the same, add \"force\": true.");
            }

            return _manager.BeginRetirement(address, 0, request);
        }

        public string Finish(Job job) => _manager.Finish((NodeEdit)job);
    }
}
