namespace Ceibo.XBee
{
    internal enum ParseResult
    {
        Parsed,
        UnknownType,
        Malformed,
    }
}
