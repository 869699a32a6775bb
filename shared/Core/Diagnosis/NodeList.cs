using System.Collections;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Nodes for an alarm to list: all are counted, and as many are named as its message and evidence can hold.</summary>
    internal sealed class NodeList
    {
        private const int MaxNames = 4;
        private const int MaxListed = 64;

        public int Count;

        private readonly ArrayList _listed = new ArrayList();

        public int Listed => _listed.Count;

        public Node this[int index] => (Node)_listed[index];

        public void Add(Node node)
        {
            if (++Count <= MaxListed)
            {
                _listed.Add(node);
            }
        }

        public string ToNames()
        {
            string names = "";
            for (int i = 0; i < Count && i < MaxNames; i++)
            {
                names += (i == 0 ? "" : ", ") + this[i].Name;
            }

            return Count > MaxNames ? names + " and " + (Count - MaxNames).ToString() + " more" : names;
        }

        public string ToJson()
        {
            string addresses = "";
            for (int i = 0; i < _listed.Count; i++)
            {
                addresses = string.Concat(addresses, i == 0 ? "\"" : ",\"", this[i].Hex, "\"");
            }

            return "[" + addresses + "]";
        }
    }
}
