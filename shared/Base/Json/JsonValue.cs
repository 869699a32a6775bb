namespace Ceibo.Json
{
    /// <summary>
    /// The place of one value in text that has passed <see cref="JsonGuard"/>. Objects and lists are opened one at a time
    /// from their places, because a tree of 500 nodes would not fit the board's heap.
    /// </summary>
    internal sealed class JsonValue
    {
        public readonly byte[] Bytes;
        public readonly int Start;
        public readonly int End;

        /// <summary>Whether there is no white space between its tokens.</summary>
        public readonly bool IsCompact;

        /// <summary>A string, a number, a flag or an object's members, once that has been decoded; else null.</summary>
        public object Content;

        // Whole groups of three, so that the pieces of Base64 need no padding.
        private const int ComparedAtOnce = 768;

        public JsonValue(byte[] bytes, int start, int end, object content, bool isCompact)
        {
            Bytes = bytes;
            Start = start;
            End = end;
            Content = content;
            IsCompact = isCompact;
        }

        public bool IsObject => Bytes[Start] == '{';

        public bool IsList => Bytes[Start] == '[';

        public bool IsNull => Bytes[Start] == 'n';

        /// <summary>An object's members.</summary>
        public JsonMembers Members => (JsonMembers)(Content ??= JsonGuard.MembersOf(this));

        /// <summary>A value that the gateway has put together itself, and that needs no check.</summary>
        public static JsonValue Of(string json)
        {
            byte[] bytes = Utf8.Encode(json);
            return new JsonValue(bytes, 0, bytes.Length, null, false);
        }

        /// <summary>The value of an object's key, or null. Any other value has no keys.</summary>
        public JsonValue Member(string key) => IsObject ? Members.Find(key) : null;

        /// <summary>A list's items.</summary>
        public JsonValue[] Items() => JsonGuard.ItemsOf(this, int.MaxValue);

        /// <summary>A string's text, or null for any other value.</summary>
        public string AsText() => Decode() as string;

        /// <summary>A string, a boxed number or flag, or null. An object or a list stands for itself.</summary>
        public object Decode()
        {
            int first = Bytes[Start];
            if (first == '{' || first == '[')
            {
                return this;
            }

            return Content ??= first == '"' ? JsonScalar.ReadString(Bytes, Start, End)
                : first <= '9' ? JsonScalar.ReadNumber(Utf8.Decode(Bytes, Start, End - Start))
                : first == 'n' ? null
                : (object)(first == 't');
        }

        /// <summary>The value as its author wrote it, without the space between tokens.</summary>
        public JsonValue Compact() => IsCompact ? this : new JsonWriter(End - Start).Add(this).ToValue();

        /// <summary>Whether the two are written alike, but for white space.</summary>
        public bool IsSameAs(JsonValue other)
        {
            JsonValue left = Compact();
            JsonValue right = other.Compact();
            int length = left.End - left.Start;
            bool same = length == right.End - right.Start;

            // nanoCLR has no native comparison of bytes, but it has one of strings.
            for (int at = 0; same && at < length; at += ComparedAtOnce)
            {
                int count = length - at < ComparedAtOnce ? length - at : ComparedAtOnce;
                same = System.Convert.ToBase64String(left.Bytes, left.Start + at, count)
                    == System.Convert.ToBase64String(right.Bytes, right.Start + at, count);
            }

            return same;
        }

        /// <summary>As <see cref="Compact"/>, in UTF-8.</summary>
        public byte[] ToBytes()
        {
            JsonValue compact = Compact();
            return TextEncoding.Slice(compact.Bytes, compact.Start, compact.End - compact.Start);
        }

        /// <summary>As <see cref="Compact"/>.</summary>
        public override string ToString()
        {
            JsonValue compact = Compact();
            return Utf8.DecodeLong(compact.Bytes, compact.Start, compact.End);
        }
    }
}
