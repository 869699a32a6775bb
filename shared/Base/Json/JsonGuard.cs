using System.Collections;

namespace Ceibo.Json
{
    /// <summary>
    /// Checks size, depth and syntax before any library sees incoming JSON. nanoFramework.Json recurses without
    /// a limit, accepts some broken input, and does not say where a fault is. Messages give a position and never
    /// quote a value, because the text may hold a password.
    /// </summary>
    internal sealed class JsonGuard
    {
        public const int MaxDepth = 8;
        public const int MaxKeys = 64;

        private const int MaxNumberLength = 40;
        private const int End = -1;

        private readonly byte[] _text;
        private int _at;

        private JsonGuard(byte[] text)
        {
            _text = text;
        }

        /// <summary>Returns the one object that the bytes hold, or throws <see cref="BadInputException"/>.</summary>
        public static JsonValue Check(byte[] bytes, int maxBytes)
        {
            if (bytes.Length > maxBytes)
            {
                throw new BadInputException(
                    "The JSON is too large: " + bytes.Length.ToString() + " bytes, and the limit is " + maxBytes.ToString() + ".");
            }

            var guard = new JsonGuard(TextEncoding.ToUtf8(bytes));
            int line = guard._text != bytes && TextEncoding.IsCodePage(bytes) ? TextEncoding.FirstLineNotWestern(bytes) : 0;
            if (line > 0)
            {
                throw new BadInputException("Line " + line.ToString() + ": the text is in an unknown or mixed encoding. Save it as UTF-8.");
            }

            int first = guard.SkipSpace();
            if (first != '{')
            {
                throw first == End
                    ? new BadInputException("The text is empty. It must be a JSON object, in { }.")
                    : guard.Expected("a JSON object, starting with {");
            }

            int start = guard._at;
            guard.CheckValue(1);
            int end = guard._at;
            if (guard.SkipSpace() != End)
            {
                throw guard.Expected("nothing after the closing }");
            }

            return new JsonValue(guard._text, start, end);
        }

        private int Peek() => _at < _text.Length ? _text[_at] : End;

        private int SkipSpace()
        {
            _at = JsonValue.SkipSpace(_text, _at);
            return Peek();
        }

        private void CheckValue(int depth)
        {
            int first = SkipSpace();
            if (first == '{' || first == '[')
            {
                CheckContainer(first == '{', depth);
            }
            else if (first == '"')
            {
                CheckString();
            }
            else if (first == '-' || (first >= '0' && first <= '9'))
            {
                CheckNumber();
            }
            else if (!Accept(first == 't' ? "true" : first == 'f' ? "false" : "null"))
            {
                throw Expected("a value: text in double quotes, a number, true or false");
            }
        }

        private void CheckContainer(bool isObject, int depth)
        {
            if (depth > MaxDepth)
            {
                throw Fault("the JSON is nested too deeply; the limit is " + MaxDepth.ToString() + " levels");
            }

            int close = isObject ? '}' : ']';
            ArrayList keys = isObject ? new ArrayList() : null;
            _at++;
            while (SkipSpace() != close)
            {
                if (isObject)
                {
                    CheckKey(keys);
                }

                CheckValue(depth + 1);
                if (SkipSpace() == ',')
                {
                    int comma = _at++;
                    if (SkipSpace() == close)
                    {
                        _at = comma;
                        throw Fault("remove this comma, since nothing follows it");
                    }
                }
                else if (Peek() != close)
                {
                    throw Expected(isObject ? "a comma or }" : "a comma or ]");
                }
            }

            _at++;
        }

        private void CheckKey(ArrayList keys)
        {
            int start = _at;
            if (Peek() != '"')
            {
                throw Expected("a key in double quotes");
            }

            CheckString();
            string key = JsonScalar.ReadString(_text, start, _at);
            if (keys.Count == MaxKeys || keys.Contains(key))
            {
                _at = start;
                throw Fault(keys.Count == MaxKeys
                    ? "an object may have at most " + MaxKeys.ToString() + " keys"
                    : "the key " + Spelling.Show(key) + " appears twice; remove one");
            }

            keys.Add(key);
            if (SkipSpace() != ':')
            {
                throw Expected("a colon after the key");
            }

            _at++;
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

                if (next < ' ')
                {
                    throw Fault("remove this tab or control character from the text");
                }

                if (next != '\\')
                {
                    _at++;
                    continue;
                }

                int code = JsonScalar.ReadEscape(_text, _at);
                if (code <= 0)
                {
                    throw Fault(code == 0 ? "text cannot hold \\u0000" : "this is not a valid escape; write a backslash as \\\\");
                }

                _at += JsonScalar.EscapeLength(_text, _at, code);
            }

            _at++;
        }

        private void CheckNumber()
        {
            int start = _at;
            Accept("-");
            bool valid = Accept("0") ? !AcceptDigits() : AcceptDigits();
            if (Accept("."))
            {
                valid &= AcceptDigits();
            }

            if (Accept("e") || Accept("E"))
            {
                _at += Peek() == '+' || Peek() == '-' ? 1 : 0;
                valid &= AcceptDigits();
            }

            if (!valid || _at - start > MaxNumberLength)
            {
                _at = start;
                throw Fault("write a number like 12 or -0.5, and put an address in double quotes");
            }
        }

        private bool AcceptDigits()
        {
            int start = _at;
            while (_at < _text.Length && _text[_at] >= '0' && _text[_at] <= '9')
            {
                _at++;
            }

            return _at > start;
        }

        private bool Accept(string word)
        {
            int length = word.Length;
            for (int i = 0; i < length; i++)
            {
                if (_at + i >= _text.Length || _text[_at + i] != word[i])
                {
                    return false;
                }
            }

            _at += length;
            return true;
        }

        private BadInputException Expected(string what)
        {
            int found = Peek();
            string hint = found == End ? ", but the text ends here"
                : found == '/' || found == '#' ? "; JSON has no comments"
                : found >= '0' && found <= '9' ? "; decimals take a point, not a comma"
                : found >= 0x80 ? "; retype any curly quote or special space here"
                : "";
            return Fault("expected " + what + hint);
        }

        private BadInputException Fault(string what)
        {
            int line = 1;
            int column = 1;
            for (int i = 0; i < _at; i++)
            {
                if (_text[i] == '\n' || (_text[i] == '\r' && (i + 1 == _text.Length || _text[i + 1] != '\n')))
                {
                    line++;
                    column = 1;
                }
                else if ((_text[i] & 0xC0) != 0x80)
                {
                    column++;
                }
            }

            return new BadInputException("Line " + line.ToString() + ", column " + column.ToString() + ": " + what + ".");
        }
    }
}
