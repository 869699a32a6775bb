namespace Ceibo.Config
{
    /// <summary>
    /// What the ground costs a node's links, as a plan worked it out. A planned spot has no address yet, and a node can be
    /// renamed or replaced, so the other end of each link goes by a number of its own.
    /// </summary>
    internal sealed class TerrainConfig
    {
        public const int CoordinatorId = 0;
        public const int MaxLosses = 64;
        public const int MaxLossDb = 100;

        private const int TenthsPerDb = 10;
        private const int IdShift = 10;
        private const int TenthsMask = (1 << IdShift) - 1;

        public readonly int Id;

        // Each entry holds an id and a loss in tenths of a dB, since an object for each would take six times the heap.
        private readonly int[] _losses;

        public TerrainConfig(int id, int count)
        {
            Id = id;
            _losses = count == 0 ? null : new int[count];
        }

        public void Set(int index, int otherId, double lossDb) =>
            _losses[index] = (otherId << IdShift) | (int)((lossDb * TenthsPerDb) + 0.5);

        /// <summary>0 when this node lists none to the other.</summary>
        public double LossDb(int otherId)
        {
            for (int i = 0; _losses != null && i < _losses.Length; i++)
            {
                if (_losses[i] >> IdShift == otherId)
                {
                    return (double)(_losses[i] & TenthsMask) / TenthsPerDb;
                }
            }

            return 0;
        }
    }
}
