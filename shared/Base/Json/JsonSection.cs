using System;
using System.Collections;
using Ceibo.Ports;

namespace Ceibo.Json
{
    /// <summary>
    /// One object of a config or request. A key that is absent or null gets its fallback. Any other value that does not fit is
    /// refused with the key's path and the fix: a request throws <see cref="BadInputException"/> at once, and a config notes the
    /// fault in its <see cref="FaultList"/> and goes on with the fallback.
    /// </summary>
    internal sealed class JsonSection
    {
        /// <summary>When this is set, as to "Rule", faults in here start with it and the object's <c>name</c>.</summary>
        public string Noun;

        private const int NotAnItem = -1;

        private readonly JsonMembers _members;
        private readonly FaultList _faults;
        private readonly JsonSection _parent;
        private readonly string _key;
        private readonly int _index;

        private JsonSection(JsonValue source, FaultList faults, JsonSection parent, string key, int index)
        {
            _faults = faults;
            _parent = parent;
            _key = key;
            _index = index;
            bool isObject = source != null && source.IsObject;
            _members = isObject ? source.Members : new JsonMembers();
            if (source != null && !isObject)
            {
                Report(Path, Path + " must be an object in { }.");
            }
        }

        /// <summary>Whether a fault has been found in this object or inside it, so that its values may be mere fallbacks.</summary>
        public bool IsFaulty { get; private set; }

        // Only a fault needs it, so it is not built before.
        private string Path => _key == null ? ""
            : (_parent == null ? _key : _parent.PathOf(_key)) + (_index == NotAnItem ? "" : "[" + _index.ToString() + "]");

        private string Label => Noun != null && Value("name")?.AsText() is string name ? Noun + " " + Spelling.Show(name) + ": "
            : _parent?.Label ?? "";

        /// <summary>Checks a request in any encoding that an editor saves, and parses the object that it holds.</summary>
        public static JsonSection Parse(byte[] bytes, int maxBytes, IJsonParser parser)
        {
            JsonValue root = JsonGuard.Check(bytes, maxBytes);
            ParsePlainMembers(root.Members, parser);
            return Of(root, null);
        }

        /// <summary>An object that has been checked. Without <paramref name="faults"/>, the first one is thrown.</summary>
        public static JsonSection Of(JsonValue root, FaultList faults) => new JsonSection(root, faults, null, null, NotAnItem);

        /// <summary>An item that a <see cref="JsonItemHandler"/> was given.</summary>
        public static JsonSection OfItem(string key, int index, JsonValue item, FaultList faults) =>
            new JsonSection(item, faults, null, key, index);

        /// <summary>Refuses every key but these. Call it first, so that a misspelt key is not reported as a missing one.</summary>
        public void Allow(params string[] keys)
        {
            string[] given = _members.Keys;
            for (int i = 0, count = _members.Count; i < count; i++)
            {
                if (given[i] != null && Array.IndexOf(keys, given[i], 0, keys.Length) < 0)
                {
                    RefuseUnknown(given[i], keys);
                }
            }
        }

        public bool Has(string key) => _members.Find(key) is JsonValue value && !value.IsNull;

        public void Require(string key, string example)
        {
            if (!Has(key))
            {
                Refuse(key, "is missing. Add it, as in \"" + key + "\": " + example + ".");
            }
        }

        /// <summary>The key's value of any type, unparsed, or null when there is no such key.</summary>
        public JsonValue Value(string key) => _members.Find(key);

        /// <summary>Removes a key, and returns its value of any type as JSON, or null when there is no such key.</summary>
        public string Take(string key)
        {
            JsonValue value = Value(key);
            if (value != null)
            {
                _members.Keys[Array.IndexOf(_members.Keys, key)] = null;
            }

            return value?.ToString();
        }

        /// <summary>Text that is not empty, or null.</summary>
        public string Text(string key, int maxLength)
        {
            object value = _members.Find(key)?.Decode();
            if (value is string text && text != "" && text.Length <= maxLength)
            {
                return text;
            }

            if (value != null)
            {
                Refuse(key, "must be text in double quotes, of 1 to " + maxLength.ToString() + " characters.");
            }

            return null;
        }

        /// <summary>A list of texts that are not empty, or null.</summary>
        public string[] Texts(string key, int maxCount, string example)
        {
            JsonValue[] items = List(key, maxCount);
            string[] texts = new string[items.Length];
            for (int i = 0; i < texts.Length; i++)
            {
                texts[i] = items[i].AsText();
                if (texts[i] == null || texts[i] == "")
                {
                    Refuse(key, "must hold only text in double quotes, as in " + example + ".");
                    return null;
                }
            }

            return Has(key) && Value(key).IsList ? texts : null;
        }

        /// <summary>The position of the key's text among the choices, in either case, or −1 when it is absent.</summary>
        public int Choice(string key, params string[] choices)
        {
            string text = Text(key, 64);
            if (text == null)
            {
                return -1;
            }

            string lower = text.ToLower();
            for (int i = 0; i < choices.Length; i++)
            {
                if (choices[i].ToLower() == lower)
                {
                    return i;
                }
            }

            Refuse(key, "cannot be " + Spelling.Show(text) + ". " + Spelling.Suggest(text, choices));
            return -1;
        }

        public bool Flag(string key, bool fallback)
        {
            object value = _members.Find(key)?.Decode();
            if (value != null && !(value is bool))
            {
                Refuse(key, "must be true or false, without quotes.");
            }

            return value is bool ? (bool)value : fallback;
        }

        public int Whole(string key, int fallback, int min, int max) =>
            _members.Find(key) is JsonValue value ? (int)InRange(key, value, fallback, min, max, true) : fallback;

        public double Number(string key, double fallback, double min, double max) =>
            _members.Find(key) is JsonValue value ? InRange(key, value, fallback, min, max, false) : fallback;

        /// <summary>A radio's 64-bit address, or 0 when the key is absent.</summary>
        public long Address(string key)
        {
            object value = _members.Find(key)?.Decode();
            long address = value is string text ? AddressText.Parse(text) : 0;
            if (value != null && address == 0)
            {
                Refuse(key, "must be a radio's 16 hex digits (SH, then SL) in quotes, as in \"0013A20040E43745\".");
            }

            return address;
        }

        /// <summary>A nested object, which is empty when the key is absent.</summary>
        public JsonSection Section(string key) => new JsonSection(Has(key) ? Value(key) : null, _faults, this, key, NotAnItem);

        /// <summary>A list's items, for <see cref="Item"/>. There are none when the key is absent.</summary>
        public JsonValue[] List(string key, int maxCount)
        {
            JsonValue value = Value(key);
            JsonValue[] items = value != null && value.IsList ? JsonGuard.ItemsOf(value, maxCount) : null;
            CheckList(key, items == null ? maxCount + 1 : 0, maxCount);
            return items ?? new JsonValue[0];
        }

        /// <summary>Refuses what is not a list, or has too many items.</summary>
        public void CheckList(string key, int count, int maxCount)
        {
            if (Has(key) && (!Value(key).IsList || count > maxCount))
            {
                Refuse(key, "must be a list in [ ], of at most " + maxCount.ToString() + " items.");
            }
        }

        public JsonSection Item(string key, JsonValue[] items, int index) => new JsonSection(items[index], _faults, this, key, index);

        /// <summary>An error for the caller to throw: the key's path, then <paramref name="problem"/>.</summary>
        public BadInputException Error(string key, string problem) => new BadInputException(Label + PathOf(key) + " " + problem);

        /// <summary>Reports a fault as <see cref="Error"/> words it. In a config this returns, and reading goes on.</summary>
        public void Refuse(string key, string problem) => Report(PathOf(key), PathOf(key) + " " + problem);

        // The library is given the members that it reads correctly, each under its position, since a key meets the same faults.
        private static void ParsePlainMembers(JsonMembers members, IJsonParser parser)
        {
            string plain = "";
            for (int i = 0; i < members.Count; i++)
            {
                JsonValue value = members.Values[i];
                plain = JsonScalar.IsPlain(value) ? JsonText.Append(plain, "\"" + JsonText.Whole(i) + "\":" + value.ToString()) : plain;
            }

            Hashtable table = plain == ""
                ? null
                : parser.Parse("{" + plain + "}") ?? throw new BadInputException("The JSON could not be parsed.");
            for (int i = 0; table != null && i < members.Count; i++)
            {
                members.Values[i].Content = table[JsonText.Whole(i)] ?? members.Values[i].Content;
            }
        }

        private string PathOf(string key) => _key == null ? key : Path + "." + key;

        private void RefuseUnknown(string key, string[] allowed)
        {
            // Looking for the nearest key takes a board tenths of a second.
            string nearest = _faults != null && _faults.IsFull ? null : Spelling.Nearest(key, allowed);
            string where = _key == null ? "" : " in " + Path;
            Report(PathOf(key), "Unknown key " + Spelling.Show(key) + where + ". " + Spelling.Offer(nearest, allowed));
            if (nearest != null && !Has(nearest))
            {
                _faults.Excuse(PathOf(nearest));
            }
        }

        private void Report(string path, string message)
        {
            if (_faults == null)
            {
                throw new BadInputException(message);
            }

            // What stands in the place of an object lacks all its keys, and that is one fault.
            if (!_faults.Has(path) && !_faults.Has(Path))
            {
                _faults.Add(path, Label + message);
            }

            for (JsonSection section = this; section != null; section = section._parent)
            {
                section.IsFaulty = true;
            }
        }

        private double InRange(string key, JsonValue given, double fallback, double min, double max, bool whole)
        {
            object value = given.Decode();
            bool isNumber = value is double || value is int;
            double number = value is double ? (double)value : isNumber ? (int)value : 0;
            if (isNumber && number >= min && number <= max && (!whole || number == (int)number))
            {
                return number;
            }

            if (value != null)
            {
                string range = " from " + JsonText.Number(min, 7) + " to " + JsonText.Number(max, 7);
                string found = isNumber ? ", not " + given.ToString() : value is string ? ", without quotes" : "";
                Refuse(key, (whole ? "must be a whole number" : "must be a number") + range + found + ".");
            }

            return fallback;
        }
    }
}
