using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Nodes for an alarm to list: all are counted, and as many are named as its message and evidence can hold.</summary>
    internal sealed class NodeList
    {
        private const int MaxNames = 4;
        private const int MaxAddresses = 64;

        public int Count;

        private string _names = "";
        private string _addresses = "";

        public string Names => Count > MaxNames ? _names + " and " + (Count - MaxNames).ToString() + " more" : _names;

        public string Json => "[" + _addresses + "]";

        public void Add(Node node)
        {
            if (++Count <= MaxNames)
            {
                _names += (Count == 1 ? "" : ", ") + node.Name;
            }

            if (Count <= MaxAddresses)
            {
                _addresses = JsonText.Append(_addresses, "\"" + node.Hex + "\"");
            }
        }
    }
}
