namespace Ceibo.Watch.Http;

/// <summary>Each includes those before it.</summary>
internal enum Rights
{
    View,
    RangeTest,
    Operate,
}

/// <summary>Whoever has the page open.</summary>
/// <param name="Name">Null where the page has no accounts.</param>
internal sealed record Visitor(string? Name, Rights Rights);
