using System;

namespace Ceibo.Json
{
    /// <summary>
    /// The keys and values of one object, in their order. On nanoCLR, <c>Array.IndexOf</c> is native only when it finds
    /// something, so each search first puts its key in a spare place behind the last one.
    /// </summary>
    internal sealed class JsonMembers
    {
        /// <summary>A key that has been taken out is null.</summary>
        public string[] Keys = new string[FirstCapacity];
        public JsonValue[] Values = new JsonValue[FirstCapacity];
        public int Count;

        private const int FirstCapacity = 8;

        /// <summary>Returns the place for the key's value, or −1 when the key is there already.</summary>
        public int Add(string key)
        {
            int count = Count;
            Keys[count] = key;
            if (Array.IndexOf(Keys, key, 0, count + 1) < count)
            {
                return -1;
            }

            if ((Count = count + 1) == Keys.Length)
            {
                Grow();
            }

            return count;
        }

        /// <summary>The key's value, or null when there is no such key.</summary>
        public JsonValue Find(string key)
        {
            Keys[Count] = key;
            return Values[Array.IndexOf(Keys, key, 0, Count + 1)];
        }

        private void Grow()
        {
            string[] keys = new string[2 * Count];
            var values = new JsonValue[keys.Length];
            Keys.CopyTo(keys, 0);
            Values.CopyTo(values, 0);
            Keys = keys;
            Values = values;
        }
    }
}
