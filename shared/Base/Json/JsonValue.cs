using System.Collections;
using System.Text;

namespace Ceibo.Json
{
    /// <summary>
    /// The place of one value in text that has passed <see cref="JsonGuard"/>. Objects are parsed one at a time from
    /// their places, because the library's tree for 500 nodes would not fit the board's heap.
    /// </summary>
    internal sealed class JsonValue
    {
        private readonly byte[] _text;
        private readonly int _start;
        private readonly int _end;

        public JsonValue(byte[] text, int start, int end)
        {
            _text = text;
            _start = start;
            _end = end;
        }

        public bool IsObject => _text[_start] == '{';

        public bool IsList => _text[_start] == '[';

        public bool IsNull => _text[_start] == 'n';

        public bool IsPlain => JsonScalar.IsPlain(_text, _start, _end);

        /// <summary>An object or string that the gateway has put together itself, and that needs no check.</summary>
        public static JsonValue Of(string json)
        {
            byte[] text = Encoding.UTF8.GetBytes(json);
            return new JsonValue(text, 0, text.Length);
        }

        public static int SkipSpace(byte[] text, int at)
        {
            int end = text.Length;
            while (at < end && (text[at] == ' ' || text[at] == '\n' || text[at] == '\r' || text[at] == '\t'))
            {
                at++;
            }

            return at;
        }

        /// <summary>A list's items, or an object's keys and values in turn.</summary>
        public JsonValue[] Children()
        {
            var children = new ArrayList();
            int at = SkipSpace(_text, _start + 1);
            while (at < _end - 1)
            {
                int end = EndOfValue(at);
                children.Add(new JsonValue(_text, at, end));

                // One comma, colon or closing bracket follows each.
                at = SkipSpace(_text, SkipSpace(_text, end) + 1);
            }

            var values = new JsonValue[children.Count];
            children.CopyTo(values);
            return values;
        }

        /// <summary>The value of an object's key, or null.</summary>
        public JsonValue Member(string key)
        {
            JsonValue[] children = Children();
            for (int i = 0; i < children.Length; i += 2)
            {
                if (children[i].AsText() == key)
                {
                    return children[i + 1];
                }
            }

            return null;
        }

        /// <summary>A string's text, or null for any other value.</summary>
        public string AsText() => _text[_start] == '"' ? JsonScalar.ReadString(_text, _start, _end) : null;

        /// <summary>What the library should have made of a value that is not plain. Objects and lists stay unparsed.</summary>
        public object Decode()
        {
            if (IsObject || IsList)
            {
                return this;
            }

            return _text[_start] == '"' ? AsText() : (object)JsonScalar.ReadNumber(_text, _start, _end);
        }

        /// <summary>The value as its author wrote it, without the space between tokens.</summary>
        public override string ToString()
        {
            if (!IsObject && !IsList)
            {
                return Encoding.UTF8.GetString(_text, _start, _end - _start);
            }

            byte[] compact = new byte[_end - _start];
            int length = 0;
            int at = _start;
            while (at < _end)
            {
                int end = _text[at] == '"' ? EndOfString(at) : at + 1;
                while (at < end)
                {
                    compact[length++] = _text[at++];
                }

                at = SkipSpace(_text, at);
            }

            return Encoding.UTF8.GetString(compact, 0, length);
        }

        private int EndOfValue(int at)
        {
            byte[] text = _text;
            int depth = 0;
            while (true)
            {
                int code = text[at];
                if (code == '"')
                {
                    at = EndOfString(at);
                    continue;
                }

                if (depth == 0 && (code == ',' || code == ':' || code == '}' || code == ']' || code <= ' '))
                {
                    return at;
                }

                if (code >= '[')
                {
                    depth += code == '{' || code == '[' ? 1 : code == '}' || code == ']' ? -1 : 0;
                }

                at++;
            }
        }

        private int EndOfString(int at)
        {
            byte[] text = _text;
            at++;
            while (text[at] != '"')
            {
                at += text[at] == '\\' ? 2 : 1;
            }

            return at + 1;
        }
    }
}
