using System.Collections;

namespace Ceibo.Topology
{
    /// <summary>
    /// The addresses whose retained topics have yet to be cleared, and the latest of those that have been. The latter are kept
    /// because neighbour tables go on listing a radio that is gone, and must not bring it back.
    /// </summary>
    internal sealed class RemovedNodes
    {
        private const int MaxCleared = 32;

        private readonly ArrayList _nodes = new ArrayList();
        private readonly int _maxUncleared;

        public RemovedNodes(int maxUncleared)
        {
            _maxUncleared = maxUncleared;
        }

        public int Count => _nodes.Count;

        public int Uncleared { get; private set; }

        /// <summary>Removals that found the list full, and whose topics therefore wait for the next start's reading back.</summary>
        public int Refused { get; private set; }

        public RemovedNode this[int index] => (RemovedNode)_nodes[index];

        public bool Contains(long address) => IndexOf(address) >= 0;

        /// <summary>The one that has waited longest. There must be one.</summary>
        public RemovedNode FirstUncleared()
        {
            int index = 0;
            while (this[index].IsCleared)
            {
                index++;
            }

            return this[index];
        }

        /// <summary>An entry for the same address is replaced where it stands, so that no other moves while one is being cleared.</summary>
        public void Add(long address, bool isCleared)
        {
            int index = IndexOf(address);
            if (index >= 0)
            {
                Uncleared -= this[index].IsCleared ? 0 : 1;
                _nodes[index] = new RemovedNode(address, isCleared);
            }
            else if (isCleared ? Count - Uncleared < MaxCleared : Uncleared < _maxUncleared)
            {
                _nodes.Add(new RemovedNode(address, isCleared));
            }
            else
            {
                Refused += isCleared ? 0 : 1;
                return;
            }

            Uncleared += isCleared ? 0 : 1;
        }

        public void MarkCleared(RemovedNode node)
        {
            node.IsCleared = true;
            Uncleared--;
            for (int index = 0; Count - Uncleared > MaxCleared; index++)
            {
                if (this[index].IsCleared)
                {
                    _nodes.RemoveAt(index--);
                }
            }
        }

        private int IndexOf(long address)
        {
            int index = _nodes.Count - 1;
            while (index >= 0 && ((RemovedNode)_nodes[index]).Address != address)
            {
                index--;
            }

            return index;
        }
    }
}
