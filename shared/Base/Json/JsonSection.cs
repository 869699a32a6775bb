using System.Collections;
using Ceibo.Ports;

namespace Ceibo.Json
{
    /// <summary>
    /// One object of a config or request. A key that is absent or null gets its fallback, and any other value
    /// that does not fit throws a <see cref="BadInputException"/> with the key's path and the fix.
    /// </summary>
    internal sealed class JsonSection
    {
        private readonly IJsonParser _parser;
        private readonly string _path;
        private readonly JsonValue[] _members;
        private readonly string[] _keys;
        private readonly Hashtable _values;

        private JsonSection(JsonValue source, string path, IJsonParser parser)
        {
            _parser = parser;
            _path = path;
            _members = source == null ? new JsonValue[0] : source.Children();
            _keys = new string[_members.Length / 2];

            // The library is given the members that it reads correctly. The others join its table afterwards.
            string plain = "";
            bool[] heldBack = new bool[_keys.Length];
            for (int i = 0; i < _keys.Length; i++)
            {
                JsonValue value = _members[(2 * i) + 1];
                _keys[i] = _members[2 * i].AsText();
                heldBack[i] = !value.IsPlain;
                if (!heldBack[i])
                {
                    // A key meets the same faults as a value, so each is replaced by its position.
                    plain = JsonText.Append(plain, "\"" + i.ToString() + "\":" + value.ToString());
                }
            }

            _values = parser.Parse("{" + plain + "}") ?? throw new BadInputException("The JSON could not be parsed.");
            for (int i = 0; i < _keys.Length; i++)
            {
                if (heldBack[i])
                {
                    _values[i.ToString()] = _members[(2 * i) + 1].Decode();
                }
            }
        }

        /// <summary>Checks bytes in any encoding that an editor saves, and parses the object that they hold.</summary>
        public static JsonSection Parse(byte[] bytes, int maxBytes, IJsonParser parser) =>
            new JsonSection(JsonGuard.Check(bytes, maxBytes), "", parser);

        /// <summary>Refuses every key but these. Call it first, so that a misspelt key is not reported as a missing one.</summary>
        public void Allow(params string[] keys)
        {
            foreach (string key in _keys)
            {
                if (key != null && IndexOf(keys, key) < 0)
                {
                    string where = _path == "" ? "" : " in " + _path;
                    throw new BadInputException("Unknown key " + Spelling.Show(key) + where + ". " + Spelling.Suggest(key, keys));
                }
            }
        }

        public bool Has(string key) => Find(key) != null;

        public void Require(string key, string example)
        {
            if (!Has(key))
            {
                throw Error(key, "is missing. Add it, as in \"" + key + "\": " + example + ".");
            }
        }

        /// <summary>The key's value of any type, unparsed, or null when there is no such key.</summary>
        public JsonValue Value(string key)
        {
            int index = IndexOf(_keys, key);
            return index < 0 ? null : _members[(2 * index) + 1];
        }

        /// <summary>Removes a key, and returns its value of any type as JSON, or null when there is no such key.</summary>
        public string Take(string key)
        {
            JsonValue value = Value(key);
            if (value == null)
            {
                return null;
            }

            _keys[IndexOf(_keys, key)] = null;
            return value.ToString();
        }

        /// <summary>Text that is not empty, or null.</summary>
        public string Text(string key, int maxLength)
        {
            object value = Find(key);
            string text = value as string;
            if (value != null && (text == null || text == "" || text.Length > maxLength))
            {
                throw Error(key, "must be text in double quotes, of 1 to " + maxLength.ToString() + " characters.");
            }

            return text;
        }

        /// <summary>The position of the key's text among the choices, in either case, or −1 when it is absent.</summary>
        public int Choice(string key, params string[] choices)
        {
            string text = Text(key, 64);
            if (text == null)
            {
                return -1;
            }

            for (int i = 0; i < choices.Length; i++)
            {
                if (choices[i].ToLower() == text.ToLower())
                {
                    return i;
                }
            }

            throw Error(key, "cannot be " + Spelling.Show(text) + ". " + Spelling.Suggest(text, choices));
        }

        public bool Flag(string key, bool fallback)
        {
            object value = Find(key);
            if (value != null && !(value is bool))
            {
                throw Error(key, "must be true or false, without quotes.");
            }

            return value == null ? fallback : (bool)value;
        }

        public int Whole(string key, int fallback, int min, int max) => (int)InRange(key, fallback, min, max, true);

        public double Number(string key, double fallback, double min, double max) => InRange(key, fallback, min, max, false);

        /// <summary>A radio's 64-bit address, or 0 when the key is absent.</summary>
        public long Address(string key)
        {
            object value = Find(key);
            long address = value is string text ? AddressText.Parse(text) : 0;
            if (value != null && address == 0)
            {
                throw Error(key, "must be a radio's 16 hex digits (SH, then SL) in quotes, as in \"0013A20040E43745\".");
            }

            return address;
        }

        /// <summary>A nested object, which is empty when the key is absent.</summary>
        public JsonSection Section(string key) => Open(key, Has(key) ? Value(key) : null);

        /// <summary>A list's items, for <see cref="Item"/>. There are none when the key is absent.</summary>
        public JsonValue[] List(string key, int maxCount)
        {
            if (!Has(key))
            {
                return new JsonValue[0];
            }

            JsonValue[] items = Value(key).IsList ? Value(key).Children() : null;
            if (items == null || items.Length > maxCount)
            {
                throw Error(key, "must be a list in [ ], of at most " + maxCount.ToString() + " items.");
            }

            return items;
        }

        public JsonSection Item(string key, JsonValue[] items, int index) => Open(key + "[" + index.ToString() + "]", items[index]);

        /// <summary>An error for the caller to throw: the key's path, then <paramref name="problem"/>.</summary>
        public BadInputException Error(string key, string problem) => new BadInputException(PathOf(key) + " " + problem);

        private static int IndexOf(string[] words, string word)
        {
            for (int i = 0; i < words.Length; i++)
            {
                if (words[i] != null && words[i] == word)
                {
                    return i;
                }
            }

            return -1;
        }

        private string PathOf(string key) => _path == "" ? key : _path + "." + key;

        private object Find(string key)
        {
            int index = IndexOf(_keys, key);
            return index < 0 ? null : _values[index.ToString()];
        }

        private JsonSection Open(string key, JsonValue value)
        {
            if (value != null && !value.IsObject)
            {
                throw Error(key, "must be an object in { }.");
            }

            return new JsonSection(value, PathOf(key), _parser);
        }

        private double InRange(string key, double fallback, double min, double max, bool whole)
        {
            object value = Find(key);
            if (value == null)
            {
                return fallback;
            }

            bool isNumber = value is int || value is double;
            double number = value is int ? (int)value : isNumber ? (double)value : 0;
            if (!isNumber || number < min || number > max || (whole && number != (int)number))
            {
                string range = " from " + JsonText.Number(min, 7) + " to " + JsonText.Number(max, 7);
                string found = isNumber ? ", not " + Value(key).ToString() : value is string ? ", without quotes" : "";
                throw Error(key, (whole ? "must be a whole number" : "must be a number") + range + found + ".");
            }

            return number;
        }
    }
}
