namespace Ceibo.Json
{
    /// <summary>Takes one item of the list under <paramref name="key"/>.</summary>
    internal delegate void JsonItemHandler(string key, int index, JsonValue item);
}
