using System;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// A cursor on what is kept for one link. The records of all links into a node share one array of
    /// numbers, which takes a sixth of the heap that objects would.
    /// </summary>
    internal sealed class LinkRecord
    {
        private const int Size = (int)LinkField.Count;

        public Node From;
        public Node To;

        private readonly NodeTable _nodes;
        private int[] _values;
        private int _at;

        public LinkRecord(NodeTable nodes)
        {
            _nodes = nodes;
        }

        public int this[LinkField field]
        {
            get => _values[_at + (int)field];
            set => _values[_at + (int)field] = value;
        }

        /// <summary>Goes to the start of the links into a node. <see cref="Next"/> then visits each.</summary>
        public void Open(Node to)
        {
            To = to;
            _values = NodeDiagnosis.Of(to).Links;
            _at = _values == null ? 0 : _values.Length;
        }

        public bool Next()
        {
            _at -= Size;
            From = _at < 0 ? null : _nodes[_values[_at]];
            return From != null;
        }

        public bool Find(Node from, Node to)
        {
            Open(to);
            do
            {
                _at -= Size;
            }
            while (_at >= 0 && _values[_at] != from.Index);

            From = from;
            return _at >= 0;
        }

        /// <summary>Adds the record that <see cref="Find"/> has just missed.</summary>
        public void Add()
        {
            _at = _values == null ? 0 : _values.Length;
            Resize(_at + Size);
            _values[_at] = From.Index;
        }

        /// <summary>Removes this record. A walk with <see cref="Next"/> may go on.</summary>
        public void Remove()
        {
            int last = _values.Length - Size;
            Array.Copy(_values, last, _values, _at, Size);
            Resize(last);
        }

        /// <summary>Moves a running mean towards a value by one part in <paramref name="parts"/>.</summary>
        public void Blend(LinkField field, int value, int parts) => this[field] += (value - this[field]) / parts;

        private void Resize(int length)
        {
            int[] values = new int[length];
            if (_values != null)
            {
                Array.Copy(_values, values, length < _values.Length ? length : _values.Length);
            }

            NodeDiagnosis.Of(To).Links = _values = values;
        }
    }
}
