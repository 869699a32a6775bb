using Ceibo.Config;
using Ceibo.Delivery;
using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Ports;
using Ceibo.Roster;
using Ceibo.Sensors;
using Ceibo.Topology;

namespace Ceibo.NodeManagement
{
    /// <summary>Carries out a checked change to the nodes. It goes to flash first, so a request that fails has changed nothing.</summary>
    internal sealed class NodeManager : ILiveChanges
    {
        public readonly NodeTable Nodes;

        private readonly ConfigStore _store;
        private readonly ConfigTrial _trial;
        private readonly MeshNetwork _network;
        private readonly RosterStage _roster;
        private readonly SensorStage _sensors;
        private readonly IClock _clock;

        public NodeManager(ConfigStore store, ConfigTrial trial, MeshNetwork network, RosterStage roster, SensorStage sensors, IClock clock)
        {
            Nodes = network.Nodes;
            Nodes.IsLeaving = network.Departures.Awaits;
            _store = store;
            _trial = trial;
            _network = network;
            _roster = roster;
            _sensors = sensors;
            _clock = clock;
        }

        public GatewayConfig Config => _store.Current;

        public NodeEdit BeginEdit(long address, long newAddress) => new NodeEdit(address, newAddress, _store.TakeSnapshot());

        /// <summary>Begins a removal, with a <paramref name="newAddress"/> of 0, or a replacement. It reads <c>leave</c>.</summary>
        public NodeEdit BeginRetirement(long address, long newAddress, JsonSection request)
        {
            if (Nodes.Coordinator != null && address == Nodes.Coordinator.Address)
            {
                throw request.Error("node", "is the coordinator. Its topics are cleared when another radio is put on the serial line.");
            }

            NodeEdit edit = BeginEdit(address, newAddress);
            edit.Leaves = request.Flag("leave", false);
            if (edit.Leaves)
            {
                _network.Radio.RequireReady();
            }

            return edit;
        }

        public void Adopt(LiveChange change, byte[] slotFile)
        {
            _trial.Skip(slotFile, _clock.MonotonicMs);
            Apply(change);
        }

        /// <summary>Returns the response's <c>data</c>, which describes the node as it is afterwards, or last was.</summary>
        public string Finish(NodeEdit edit)
        {
            long nowMs = _clock.MonotonicMs;
            if (edit.Change != null)
            {
                _trial.Skip(edit.SlotFile, nowMs);
            }

            string oldNameJson = Nodes.Find(edit.Address)?.NameJson;
            if (edit.NewAddress != edit.Address)
            {
                Retire(edit, nowMs);
            }

            if (edit.Change != null)
            {
                Apply(edit.Change);
            }

            Node node = Nodes.Find(edit.NewAddress);
            JsonFields data = new JsonFields()
                .Plain("node", Hex.Of64(edit.Address))
                .Plain("with", edit.NewAddress == 0 || edit.NewAddress == edit.Address ? null : Hex.Of64(edit.NewAddress))
                .Raw("name", node == null ? oldNameJson : node.NameJson);
            if (node?.Position != null)
            {
                data.Number("lat", node.Position.Lat, 7).Number("lon", node.Position.Lon, 7);
            }

            return data.Raw("leave", edit.Leaves ? "true" : null).Raw("warnings", edit.WarningsJson).ToString();
        }

        private void Retire(NodeEdit edit, long nowMs)
        {
            if (edit.Leaves)
            {
                _network.Departures.Ask(Nodes.Find(edit.Address) ?? new Node(edit.Address, -1, null), nowMs);
            }

            _roster.Remove(edit.Address, nowMs);
        }

        private void Apply(LiveChange change)
        {
            change.Apply();
            foreach (NodeConfig entry in change.Edited)
            {
                // In a table that is full, a new node has to wait for its place until the next start.
                Node node = Nodes.FindOrAdd(entry.Address);
                if (node != null)
                {
                    _roster.Changes.Edit(node);
                }

                if (node != null && change.Rebound.Contains(entry))
                {
                    _sensors.Forget(node, _clock.MonotonicMs);
                }
            }

            if (change.IsCoordinatorEdited && Nodes.Coordinator != null)
            {
                _roster.Changes.Edit(Nodes.Coordinator);
            }
        }
    }
}
