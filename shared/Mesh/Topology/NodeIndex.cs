using Ceibo.XBee;

namespace Ceibo.Topology
{
    /// <summary>
    /// Finds nodes by one of their addresses in constant time. It is an open-addressed table of small
    /// numbers, because a Hashtable would box every key and take several heap cells for each node.
    /// </summary>
    internal sealed class NodeIndex
    {
        private const int Scatter = 40503;

        private readonly bool _byAddress16;

        // A node's index plus one; zero is a free slot.
        private short[] _slots;
        private int _used;

        /// <summary>It holds <paramref name="expected"/> nodes before it first has to be rebuilt.</summary>
        public NodeIndex(bool byAddress16, int expected)
        {
            _byAddress16 = byAddress16;
            _slots = new short[SizeFor(expected)];
        }

        public Node Find(long key, Node[] nodes)
        {
            short[] slots = _slots;
            int mask = slots.Length - 1;
            for (int slot = Hash(key) & mask; slots[slot] != 0; slot = (slot + 1) & mask)
            {
                // Slots left by a removed node or a changed 16-bit address fail this comparison, and go at the next rebuild.
                Node node = nodes[slots[slot] - 1];
                if ((_byAddress16 ? node.Address16 : node.Address) == key && (node.Flags & NodeFlags.Removed) == 0)
                {
                    return node;
                }
            }

            return null;
        }

        /// <summary>Files a node, which is among the first <paramref name="count"/>, under its present address.</summary>
        public void Add(Node node, Node[] nodes, int count)
        {
            if (2 * (_used + 1) <= _slots.Length)
            {
                Insert(node);
                return;
            }

            _slots = new short[SizeFor(count)];
            _used = 0;
            for (int i = 0; i < count; i++)
            {
                if (!_byAddress16 || nodes[i].Address16 != Zigbee.UnknownAddress16)
                {
                    Insert(nodes[i]);
                }
            }
        }

        private static int SizeFor(int count)
        {
            int size = 16;
            while (size < 3 * count)
            {
                size *= 2;
            }

            return size;
        }

        private static int Hash(long key) => ((int)(key & 0xFFFFFF) * Scatter) >> 9;

        private void Insert(Node node)
        {
            int mask = _slots.Length - 1;
            int slot = Hash(_byAddress16 ? node.Address16 : node.Address) & mask;
            while (_slots[slot] != 0)
            {
                slot = (slot + 1) & mask;
            }

            _slots[slot] = (short)(node.Index + 1);
            _used++;
        }
    }
}
