using System;
using System.Collections;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>Reads a rule's <c>node</c>, <c>nodes</c> or <c>except</c>, and finds the addresses behind names.</summary>
    internal sealed class NodeListReader
    {
        private readonly NodeConfig[] _nodes;
        private string[] _names;

        public NodeListReader(NodeConfig[] nodes)
        {
            _nodes = nodes;
        }

        /// <summary>The form in which names are compared.</summary>
        public static string Fold(string name) => name?.Trim().ToLower();

        public NodeSelection Read(JsonSection rule)
        {
            var selection = new NodeSelection();
            string key = rule.Has("nodes") ? "nodes" : "except";
            if ((rule.Has("node") ? 1 : 0) + (rule.Has("nodes") ? 1 : 0) + (rule.Has("except") ? 1 : 0) > 1)
            {
                rule.Refuse(key, "is one list too many. Give only one of node, nodes and except.");
            }
            else if (rule.Has("node"))
            {
                selection.IsExcept = false;
                selection.Addresses = new[] { rule.Address("node") };
            }
            else if (rule.Has(key))
            {
                selection.IsExcept = key == "except";
                Resolve(rule.Texts(key, LimitConfig.MostNodes, "[\"0013A20040E43745\", \"Clearing\"]") ?? new string[0], selection);
            }

            return selection;
        }

        private void Resolve(string[] entries, NodeSelection selection)
        {
            var addresses = new ArrayList();
            var unknown = new ArrayList();
            foreach (string entry in entries)
            {
                long address = AddressText.Parse(entry);
                if (address != 0)
                {
                    addresses.Add(address);
                }
                else if (!AddNamed(Fold(entry), addresses))
                {
                    unknown.Add(entry);
                }
            }

            selection.Addresses = new long[addresses.Count];
            for (int i = 0; i < addresses.Count; i++)
            {
                selection.Addresses[i] = (long)addresses[i];
            }

            selection.UnknownNames = new string[unknown.Count];
            unknown.CopyTo(selection.UnknownNames);
        }

        private bool AddNamed(string name, ArrayList addresses)
        {
            int count = _nodes.Length;
            if (_names == null)
            {
                _names = new string[count + 1];
                for (int i = 0; i < count; i++)
                {
                    _names[i] = Fold(_nodes[i].Name);
                }
            }

            // The name stands behind the last node too, since on nanoCLR only a search that succeeds is native.
            _names[count] = name;
            int before = addresses.Count;
            for (int at = Array.IndexOf(_names, name); at < count; at = Array.IndexOf(_names, name, at + 1))
            {
                addresses.Add(_nodes[at].Address);
            }

            return addresses.Count > before;
        }
    }
}
