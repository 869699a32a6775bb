using Ceibo.Propagation;

namespace Ceibo.Topology
{
    /// <summary>
    /// An entry of <see cref="Node.Neighbors"/>: whom the node hears, and how well. A mesh has many times
    /// more links than nodes, so each is one number: the LQI in the low byte, then flags, then the node's index.
    /// </summary>
    internal static class Neighbor
    {
        public const int HasLqi = 1 << 8;

        /// <summary>The link's topic has changed and waits to be published.</summary>
        public const int Changed = 1 << 9;

        /// <summary>Listed in the table that is being read now.</summary>
        public const int Listed = 1 << 10;

        /// <summary>Missing from the last reading. A table can shift between its pages, so one miss proves nothing.</summary>
        public const int MissedOnce = 1 << 11;

        /// <summary>An earlier boot published it, and this one has yet to learn whether it still exists.</summary>
        public const int Remembered = 1 << 12;

        public const int LqiMask = 0xFF;

        private const int IndexShift = 16;

        public static int Create(Node from) => from.Index << IndexShift;

        /// <summary>The <see cref="Node.Index"/> of the node that is heard.</summary>
        public static int FromIndex(int entry) => entry >> IndexShift;

        public static int Lqi(int entry) => (entry & HasLqi) == 0 ? LqiClass.Unknown : entry & LqiMask;

        /// <summary>Where <paramref name="from"/> stands among the entries of <paramref name="to"/>, or −1.</summary>
        public static int Position(Node from, Node to)
        {
            int[] entries = to.Neighbors;
            int index = from.Index;
            for (int i = 0; entries != null && i < entries.Length; i++)
            {
                if (entries[i] >> IndexShift == index)
                {
                    return i;
                }
            }

            return -1;
        }

        /// <summary>Takes one entry out of a node's table.</summary>
        public static void RemoveAt(Node to, int position)
        {
            int[] rest = new int[to.Neighbors.Length - 1];
            for (int i = 0; i < rest.Length; i++)
            {
                rest[i] = to.Neighbors[i < position ? i : i + 1];
            }

            to.Neighbors = rest;
        }

        /// <summary>The LQI at which <paramref name="to"/> hears <paramref name="from"/>.</summary>
        public static int Lqi(Node from, Node to)
        {
            int position = Position(from, to);
            return position < 0 ? LqiClass.Unknown : Lqi(to.Neighbors[position]);
        }
    }
}
