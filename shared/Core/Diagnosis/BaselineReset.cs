using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Forgets the baselines of one node's links, or all, a few nodes in each step.</summary>
    internal sealed class BaselineReset
    {
        private const int NodesPerStep = 4;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly LinkStage _links;
        private readonly BaselineStore _store;
        private Node _moved;
        private int _nodesLeft;

        public BaselineReset(DiagnosisContext context, SiteLevel site, LinkStage links, BaselineStore store)
        {
            _context = context;
            _site = site;
            _links = links;
            _store = store;
        }

        /// <summary>Returns the data of the request's answer.</summary>
        public string Begin(JsonSection request)
        {
            Node moved = request.Has("node") ? NodeNames.Require(_context.Nodes, request, "node") : null;
            if (_nodesLeft > 0)
            {
                throw new BadInputException("Another reset is under way. Try again in a few seconds.");
            }

            _moved = moved;
            _nodesLeft = _context.Nodes.Count;
            Step();
            return new JsonFields().Text("node", moved?.Hex).ToString();
        }

        public void BeginAll()
        {
            _moved = null;
            _nodesLeft = _context.Nodes.Count;
        }

        /// <summary>Returns true when it has done something. It waits for the stored baselines, which would otherwise come back.</summary>
        public bool Step()
        {
            if (_nodesLeft == 0 || !_store.IsLoaded)
            {
                return false;
            }

            for (int i = 0; i < NodesPerStep && _nodesLeft > 0; i++)
            {
                _links.Reset(_context.Nodes[--_nodesLeft], _moved);
            }

            _store.SaveNow();
            if (_moved == null)
            {
                _site.Reset();
            }

            return true;
        }
    }
}
