using System;
using System.Collections;

namespace Ceibo.Json
{
    /// <summary>
    /// Checks the size, depth and syntax of incoming JSON, and notes where its values stand. nanoFramework.Json recurses
    /// without a limit, accepts some broken input, and does not say where a fault is. Messages give a position and never
    /// quote a value, because the text may hold a password.
    /// </summary>
    internal sealed class JsonGuard
    {
        public const int MaxDepth = 8;
        public const int MaxKeys = 64;

        private const int MaxNumberLength = 40;
        private const int End = -1;

        // Decoding takes four times the text's size for a moment, so longer pieces are checked byte by byte.
        private const int LongestDecodedString = 256;
        private const int LongestRememberedList = 2048;

        private readonly byte[] _text;
        private readonly int _end;
        private readonly JsonItemHandler _onItem;
        private int _at;
        private int _spaces;

        // Most nodes repeat one list of sensors, and comparing two strings is native where checking a list is not.
        private JsonValue _lastList;
        private string _lastListText;
        private int _lastListDepth;

        private JsonGuard(byte[] text, int start, int end, JsonItemHandler onItem)
        {
            _text = text;
            _at = start;
            _end = end;
            _onItem = onItem;
        }

        /// <summary>
        /// Returns the one object that the bytes hold, or throws <see cref="BadInputException"/>. <paramref name="onItem"/> is given
        /// each item of that object's lists as it is checked, so a long list is gone through once and is never in memory as a whole.
        /// </summary>
        public static JsonValue Check(byte[] bytes, int maxBytes, JsonItemHandler onItem = null)
        {
            if (bytes.Length > maxBytes)
            {
                throw new BadInputException(
                    "The JSON is too large: " + bytes.Length.ToString() + " bytes, and the limit is " + maxBytes.ToString() + ".");
            }

            byte[] text = TextEncoding.ToUtf8(bytes);
            int line = text != bytes && TextEncoding.IsCodePage(bytes) ? TextEncoding.FirstLineNotWestern(bytes) : 0;
            if (line > 0)
            {
                throw new BadInputException("Line " + line.ToString() + ": the text is in an unknown or mixed encoding. Save it as UTF-8.");
            }

            // With the trailing space left out, skipping space cannot run off the end.
            int end = text.Length;
            while (end > 0 && text[end - 1] is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t')
            {
                end--;
            }

            var guard = new JsonGuard(text, 0, end, onItem);
            if (guard.SkipSpace() != '{')
            {
                throw end == 0
                    ? new BadInputException("The text is empty. It must be a JSON object, in { }.")
                    : guard.Expected("a JSON object, starting with {");
            }

            JsonValue root = guard.ReadValue(1, null, true);
            return guard.SkipSpace() == End ? root : throw guard.Expected("nothing after the closing }");
        }

        /// <summary>The members of an object that has been checked.</summary>
        public static JsonMembers MembersOf(JsonValue value) => new JsonGuard(value.Bytes, value.Start, value.End, null).ReadObject(1);

        /// <summary>The items of a list that has been checked, or null when there are more than <paramref name="maxCount"/>.</summary>
        public static JsonValue[] ItemsOf(JsonValue list, int maxCount)
        {
            var guard = new JsonGuard(list.Bytes, list.Start, list.End, null);
            var found = new ArrayList();
            for (int next = guard.Enter(1); next != ']'; next = guard.SkipComma(']'))
            {
                if (found.Add(guard.ReadValue(2, null, false)) == maxCount)
                {
                    return null;
                }
            }

            var items = new JsonValue[found.Count];
            found.CopyTo(items);
            return items;
        }

        /// <summary>Moves to the next byte that is not white space, and returns it.</summary>
        private int SkipSpace()
        {
            int at = _at;
            if (at >= _end)
            {
                return End;
            }

            int code = _text[at];
            if (code > ' ')
            {
                return code;
            }

            byte[] text = _text;
            while (code == ' ' || code == '\n' || code == '\r' || code == '\t')
            {
                while (text[++at] == ' ')
                {
                    // Indentation is half of some files, so it gets the tightest loop.
                }

                code = text[at];
            }

            _at = at;
            _spaces++;
            return code;
        }

        private JsonValue ReadValue(int depth, string key, bool keepMembers)
        {
            int first = SkipSpace();
            int start = _at;
            if (first == '"')
            {
                string text = ReadString();
                return new JsonValue(_text, start, _at, text, true);
            }

            if (first == '[')
            {
                return ReadList(depth, key);
            }

            if (first == '{')
            {
                int spaces = _spaces;
                JsonMembers members = ReadObject(depth);
                return new JsonValue(_text, start, _at, keepMembers ? members : null, spaces == _spaces);
            }

            if (first == '-' || (first >= '0' && first <= '9'))
            {
                int end = JsonScalar.EndOfNumber(_text, start, _end);
                _at = end > 0 && end - start <= MaxNumberLength
                    ? end
                    : throw Fault("write a number like 12 or -0.5, and put an address in double quotes");
            }
            else if (!Accept(first == 't' ? "true" : first == 'f' ? "false" : "null"))
            {
                throw Expected("a value: text in double quotes, a number, true or false");
            }

            return new JsonValue(_text, start, _at, null, true);
        }

        private JsonMembers ReadObject(int depth)
        {
            var members = new JsonMembers();
            for (int next = Enter(depth); next != '}'; next = SkipComma('}'))
            {
                int start = next == '"' ? _at : throw Expected("a key in double quotes");
                string key = ReadString() ?? JsonScalar.ReadString(_text, start, _at);
                int index = members.Add(key);
                if (index < 0 || index == MaxKeys)
                {
                    _at = start;
                    throw Fault(index == MaxKeys
                        ? "an object may have at most " + MaxKeys.ToString() + " keys"
                        : "the key " + Spelling.Show(key) + " appears twice; remove one");
                }

                _at = SkipSpace() == ':' ? _at + 1 : throw Expected("a colon after the key");
                members.Values[index] = ReadValue(depth + 1, key, false);
            }

            _at++;
            return members;
        }

        private JsonValue ReadList(int depth, string key)
        {
            int start = _at;
            JsonItemHandler onItem = depth == 2 ? _onItem : null;
            int length = depth == _lastListDepth && onItem == null ? _lastList.End - _lastList.Start : 0;
            if (length > 0 && start + length <= _end && Utf8.Decode(_text, start, length) == _lastListText)
            {
                _at += length;
                _spaces += _lastList.IsCompact ? 0 : 1;
                return _lastList;
            }

            int spaces = _spaces;
            int index = 0;
            for (int next = Enter(depth); next != ']'; next = SkipComma(']'))
            {
                JsonValue item = ReadValue(depth + 1, null, onItem != null);
                onItem?.Invoke(key, index++, item);
            }

            var list = new JsonValue(_text, start, ++_at, null, spaces == _spaces);
            if (_at - start <= LongestRememberedList)
            {
                _lastList = list;
                _lastListText = Utf8.Decode(_text, start, _at - start);
                _lastListDepth = depth;
            }

            return list;
        }

        /// <summary>Steps into an object or a list, and returns its first byte.</summary>
        private int Enter(int depth)
        {
            _at = depth <= MaxDepth
                ? _at + 1
                : throw Fault("the JSON is nested too deeply; the limit is " + MaxDepth.ToString() + " levels");
            return SkipSpace();
        }

        /// <summary>Returns the first byte of the next member or item, or the closing bracket.</summary>
        private int SkipComma(int close)
        {
            int next = SkipSpace();
            if (next != ',')
            {
                return next == close ? next : throw Expected(close == '}' ? "a comma or }" : "a comma or ]");
            }

            int comma = _at++;
            next = SkipSpace();
            if (next == close)
            {
                _at = comma;
                throw Fault("remove this comma, since nothing follows it");
            }

            return next;
        }

        /// <summary>Moves past a string. Returns its text when native calls could check it, and otherwise null.</summary>
        private string ReadString()
        {
            int from = _at + 1;
            int length = Array.IndexOf(_text, JsonScalar.Quote, from, _end - from) - from;
            if (length > 0 && length <= LongestDecodedString)
            {
                string text = Utf8.Decode(_text, from, length);
                if (text.Length == length && text.IndexOfAny(JsonText.EscapedAscii) < 0)
                {
                    _at = from + length + 1;
                    return text;
                }
            }

            CheckString();
            return null;
        }

        private void CheckString()
        {
            int start = _at++;
            for (int next = Peek(); next != '"'; next = Peek())
            {
                if (next == End || next == '\n' || next == '\r')
                {
                    _at = start;
                    throw Fault("this text has no closing quote on its line");
                }

                int code = next == '\\' ? JsonScalar.ReadEscape(_text, _at) : next;
                if (next < ' ' || code <= 0)
                {
                    throw Fault(next < ' ' ? "remove this tab or control character from the text"
                        : code == 0 ? "text cannot hold \\u0000"
                        : "this is not a valid escape; write a backslash as \\\\");
                }

                _at += next == '\\' ? JsonScalar.EscapeLength(_text, _at, code) : 1;
            }

            _at++;
        }

        private int Peek() => _at < _end ? _text[_at] : End;

        private bool Accept(string word)
        {
            bool found = _at + word.Length <= _end && Utf8.Decode(_text, _at, word.Length) == word;
            _at += found ? word.Length : 0;
            return found;
        }

        private BadInputException Expected(string what) => Fault("expected " + what + SyntaxFault.HintFor(Peek()));

        private BadInputException Fault(string what) => SyntaxFault.At(_text, _at, what);
    }
}
