namespace Ceibo.Flashing.Updates;

/// <param name="Succeeded">Whether the gateway runs the package's version, and has kept it.</param>
/// <param name="Message">Whole sentences that do not name the gateway.</param>
internal sealed record TransferOutcome(bool Succeeded, string Message);
