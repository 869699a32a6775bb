using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Topology;

namespace Ceibo.NodeManagement
{
    /// <summary>Answers <c>request/replace-node</c>.</summary>
    internal sealed class ReplaceNodeRequest : ISlowRequestHandler
    {
        private readonly NodeManager _manager;

        public ReplaceNodeRequest(NodeManager manager)
        {
            _manager = manager;
        }

        public Job Prepare(JsonSection request)
        {
            request.Allow("node", "with", "leave");
            Node old = NodeNames.Require(_manager.Nodes, request, "node");

            // The new radio may be given by its address before it has joined.
            Node heard = NodeNames.Find(_manager.Nodes, request, "with");
            long address = heard == null ? request.Address("with") : heard.Address;
            if (heard == old)
            {
                throw request.Error("with", "is the same radio. Give the address of the new one.");
            }

            if (heard != null && heard == _manager.Nodes.Coordinator)
            {
                throw request.Error("with", "is the coordinator. Give the address of the new radio.");
            }

            if (heard?.Config != null)
            {
                throw request.Error("with", "is in the config already, as " + heard.Name + ". To move that radio here, remove it first.");
            }

            NodeEdit edit = _manager.BeginRetirement(old.Address, address, request);
            edit.Members.Raw("name", old.RadioNameJson);
            return edit;
        }

        public string Finish(Job job) => _manager.Finish((NodeEdit)job);
    }
}
