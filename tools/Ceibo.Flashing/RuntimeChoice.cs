namespace Ceibo.Flashing;

/// <summary>The nanoFramework runtime to install. A null version is the newest.</summary>
internal sealed record RuntimeChoice(string Target, string? Version, bool Erase);
