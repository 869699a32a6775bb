using System.Collections;
using Ceibo.Contracts;
using Ceibo.Topology;

namespace Ceibo.Roster
{
    /// <summary>One copy of the table for flash, made a record at a time.</summary>
    internal sealed class RosterWriter
    {
        private readonly NodeTable _nodes;
        private readonly IUplink _uplink;
        private readonly ArrayList _records = new ArrayList();
        private readonly RemovedNode[] _removed;
        private int _recordBytes;
        private int _nextRemoved;
        private int _nextNode;

        public RosterWriter(NodeTable nodes, IUplink uplink)
        {
            _nodes = nodes;
            _uplink = uplink;
            _removed = new RemovedNode[nodes.RemovedAddresses.Count];
            for (int i = 0; i < _removed.Length; i++)
            {
                _removed[i] = nodes.RemovedAddresses[i];
            }
        }

        /// <summary>Returns false when nothing is left.</summary>
        public bool Step()
        {
            if (_nextRemoved < _removed.Length)
            {
                // One that has come back is a node like any other.
                RemovedNode removed = _removed[_nextRemoved++];
                Add(_nodes.Find(removed.Address) == null ? RosterRecord.OfRemoved(removed.Address, removed.IsCleared) : null);
            }
            else if (_nextNode < _nodes.Count)
            {
                Node node = _nodes[_nextNode++];
                long seenUnixMs = node.LastSeenMs == Node.Never ? 0 : _uplink.ToUnixMs(node.LastSeenMs);
                Add(node.Has(NodeFlags.Removed) ? null : RosterRecord.OfNode(node, seenUnixMs == 0 ? node.EarlierSeenUnixMs : seenUnixMs));
            }

            return _nextRemoved < _removed.Length || _nextNode < _nodes.Count;
        }

        public bool WriteTo(RosterFile file, string names) => file.Write(_records, _recordBytes, _nextNode, names);

        private void Add(byte[] record)
        {
            if (record != null)
            {
                _records.Add(record);
                _recordBytes += record.Length;
            }
        }
    }
}
