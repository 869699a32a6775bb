namespace Ceibo.Flashing.Updates;

/// <param name="Activity">What is going on, for a person to read.</param>
/// <param name="Percent">How much of the package the gateway has stored.</param>
internal sealed record TransferProgress(string Activity, int Percent);
