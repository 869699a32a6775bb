using System;

namespace Ceibo.Config
{
    /// <summary>The nodes that a rule is for: those in a list, or all but those. A new one is for every node.</summary>
    internal sealed class NodeSelection
    {
        public bool IsExcept = true;

        /// <summary>Names are turned into addresses when the config is read, so a rule follows a node that is renamed.</summary>
        public long[] Addresses = new long[0];

        /// <summary>The names in the list that no node of the config has.</summary>
        public string[] UnknownNames = new string[0];

        public bool Includes(long address) => (Array.IndexOf(Addresses, address) >= 0) != IsExcept;

        public bool Overlaps(NodeSelection other)
        {
            if (IsExcept)
            {
                // Two lists of exceptions always share the nodes that neither names.
                return other.IsExcept || other.Overlaps(this);
            }

            foreach (long address in Addresses)
            {
                if (other.Includes(address))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
