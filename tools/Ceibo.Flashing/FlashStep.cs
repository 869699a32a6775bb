namespace Ceibo.Flashing;

/// <summary>One run of nanoff.</summary>
internal sealed record FlashStep(string Title, string[] Arguments)
{
    /// <summary>The files that must exist while it runs, by full path. They may hold secrets.</summary>
    public Dictionary<string, byte[]> Inputs { get; init; } = [];

    /// <summary>What nanoff prints when this step has failed and it exits with 0 all the same.</summary>
    public string[] SilentFailures { get; init; } = [];

    /// <summary>Its output is for the program to read, and would only bury what the person needs.</summary>
    public bool IsQuiet { get; init; }
}
