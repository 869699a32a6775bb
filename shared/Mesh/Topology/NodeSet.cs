using System;
using System.Collections;
using Ceibo.Config;
using Ceibo.XBee;

namespace Ceibo.Topology
{
    /// <summary>
    /// Holds the nodes, finds them by either address, and queues those that have news to publish. It is the base of
    /// <see cref="NodeTable"/> rather than a part of it, because every frame looks a node up and a call costs time on the board.
    /// </summary>
    internal abstract class NodeSet
    {
        private const int SparePlaces = 8;

        private readonly NodeIndex _by64;
        private readonly NodeIndex _by16;
        private readonly Queue _changed = new Queue();
        private readonly Queue _freePlaces = new Queue();
        private Node[] _nodes;

        protected NodeSet(int expected)
        {
            _nodes = new Node[expected + SparePlaces];
            _by64 = new NodeIndex(false, expected);
            _by16 = new NodeIndex(true, expected);
        }

        /// <summary>The places in use, including those of nodes that are marked <see cref="NodeFlags.Removed"/>.</summary>
        public int Count { get; private set; }

        /// <summary>The node that has waited longest to be published, or null.</summary>
        public Node FirstChanged => _changed.Count == 0 ? null : (Node)_changed.Peek();

        public Node this[int index] => _nodes[index];

        public Node Find(long address) => _by64.Find(address, _nodes);

        public Node Find16(int address16) => address16 > Zigbee.HighestAddress16 ? null : _by16.Find(address16, _nodes);

        /// <summary>Marks some of a node's retained topics for publishing.</summary>
        public void MarkChanged(Node node, NodeFlags topics)
        {
            if ((node.Flags & NodeFlags.AnyChanged) == 0)
            {
                _changed.Enqueue(node);
            }

            node.Flags |= topics;
        }

        /// <summary>Marks topics of <see cref="FirstChanged"/> as published.</summary>
        public void MarkPublished(Node node, NodeFlags topics)
        {
            node.Flags &= ~topics;
            if ((node.Flags & NodeFlags.AnyChanged) == 0)
            {
                _changed.Dequeue();
            }
        }

        /// <summary>Lets a new node take the place of a removed one, once no link refers to that place.</summary>
        public void FreePlace(Node removed) => _freePlaces.Enqueue(removed);

        protected Node Insert(long address, NodeConfig config)
        {
            int index = _freePlaces.Count > 0 ? ((Node)_freePlaces.Dequeue()).Index : Count++;
            if (index == _nodes.Length)
            {
                var larger = new Node[index + (index / 2)];
                Array.Copy(_nodes, larger, index);
                _nodes = larger;
            }

            Node node = _nodes[index] = new Node(address, index, config);
            _by64.Add(node, _nodes, Count);
            return node;
        }

        protected void FileUnder16(Node node, int address16)
        {
            node.Address16 = address16;
            _by16.Add(node, _nodes, Count);
        }
    }
}
