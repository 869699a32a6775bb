namespace Ceibo.Json
{
    /// <summary>
    /// Builds a JSON object by concatenation, which nanoCLR does natively. Keys are the gateway's own
    /// and go unescaped. A null value leaves its field out, because unknown is absent.
    /// </summary>
    internal sealed class JsonFields
    {
        private string _members = "";
        private string _opening = "\"";

        /// <summary>The fields without their braces.</summary>
        public string Members => _members;

        /// <summary>Adds a value that is JSON already.</summary>
        public JsonFields Raw(string key, string json)
        {
            if (json != null)
            {
                // A Concat of more than four strings would build an array first.
                _members = string.Concat(_members, _opening, key, string.Concat("\":", json));
                _opening = ",\"";
            }

            return this;
        }

        public JsonFields Text(string key, string value) => value == null ? this : Raw(key, JsonText.Quote(value));

        /// <summary>Text of the gateway's own that is known to need no escapes, which spares looking for any.</summary>
        public JsonFields Plain(string key, string value) => value == null ? this : Raw(key, "\"" + value + "\"");

        public JsonFields Whole(string key, long value) => Raw(key, JsonText.Whole(value));

        public JsonFields Number(string key, double value, int decimals) => Raw(key, JsonText.Number(value, decimals));

        public JsonFields Flag(string key, bool value) => Raw(key, value ? "true" : "false");

        public JsonFields Nested(string key, JsonFields fields) => fields == null ? this : Raw(key, fields.ToString());

        public override string ToString() => "{" + _members + "}";
    }
}
