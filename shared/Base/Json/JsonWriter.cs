using System;

namespace Ceibo.Json
{
    /// <summary>
    /// Joins checked values into new JSON without white space. It copies bytes, since strings of a config's size cost heap.
    /// </summary>
    internal sealed class JsonWriter
    {
        private byte[] _bytes;
        private int _length;

        public JsonWriter(int capacity)
        {
            _bytes = new byte[capacity];
        }

        /// <summary>Adds punctuation, or a key that is quoted already.</summary>
        public JsonWriter Add(string json)
        {
            byte[] bytes = Utf8.Encode(json);
            Copy(bytes, 0, bytes.Length);
            return this;
        }

        public JsonWriter Add(JsonValue value)
        {
            byte[] text = value.Bytes;
            int end = value.End;
            int from = value.Start;
            for (int at = value.IsCompact ? end : from; at < end;)
            {
                int code = text[at];
                if (code > '"')
                {
                    at++;
                }
                else if (code == '"')
                {
                    at = EndOfString(text, at);
                }
                else
                {
                    Copy(text, from, at - from);
                    while (text[++at] <= ' ')
                    {
                        // A value never ends in white space.
                    }

                    from = at;
                }
            }

            Copy(text, from, end - from);
            return this;
        }

        /// <summary>Adds a comma, unless an object or a list has just been opened.</summary>
        public JsonWriter Separate() => _bytes[_length - 1] is (byte)'{' or (byte)'[' ? this : Add(",");

        public JsonValue ToValue() => new JsonValue(_bytes, 0, _length, null, true);

        private static int EndOfString(byte[] text, int at)
        {
            while (true)
            {
                at = Array.IndexOf(text, JsonScalar.Quote, at + 1, text.Length - at - 1);

                // A quote after an odd number of backslashes is part of the text.
                int before = at - 1;
                while (text[before] == '\\')
                {
                    before--;
                }

                if (((at - before) & 1) == 1)
                {
                    return at + 1;
                }
            }
        }

        private void Copy(byte[] bytes, int from, int count)
        {
            if (_length + count > _bytes.Length)
            {
                byte[] larger = new byte[_length + count + (_length / 4)];
                Array.Copy(_bytes, 0, larger, 0, _length);
                _bytes = larger;
            }

            Array.Copy(bytes, from, _bytes, _length, count);
            _length += count;
        }
    }
}
