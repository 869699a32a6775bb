using System.Collections;

namespace Ceibo.Json
{
    /// <summary>Gathers the faults of a config, so that its author sees them all in one go. Each key is reported once.</summary>
    internal sealed class FaultList
    {
        public const int MaxListed = 50;

        private readonly ArrayList _paths = new ArrayList();
        private string _lines = "";

        public int Count { get; private set; }

        /// <summary>Whether further faults are only counted, so that wording them is wasted work.</summary>
        public bool IsFull => Count >= MaxListed;

        public bool Has(string path) => _paths.Contains(path);

        /// <summary>Keeps a key out of the list, because another fault explains what is wrong with it.</summary>
        public void Excuse(string path) => _paths.Add(path);

        public void Add(string path, string message)
        {
            if (!IsFull)
            {
                _paths.Add(path);
                _lines = Count == 0 ? message : _lines + "\n" + message;
            }

            Count++;
        }

        public void ThrowIfAny()
        {
            if (Count > 0)
            {
                throw new BadInputException(Count > MaxListed ? _lines + "\nThere are more faults than these." : _lines);
            }
        }
    }
}
