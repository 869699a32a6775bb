using Ceibo.Common;

namespace Ceibo.RadioSetup;

/// <summary>
/// AT commands on a radio that has been found, whichever way it takes them. Values are written as Digi's
/// manuals write them: hex without leading zeros, and text for the name. No change takes effect before <see cref="Apply"/>.
/// </summary>
internal abstract class AtSession(BenchLine line)
{
    public const string NameCommand = "NI";

    /// <summary>Writing the flash is the slowest command, and takes well under this.</summary>
    protected const int AnswerMs = 4000;

    public int Baud { get; } = line.Baud;

    protected BenchLine Line { get; } = line;

    /// <summary>A setting's value, or null when the radio has no such setting.</summary>
    public abstract string? Query(string command);

    /// <summary>Sets a value or runs a command, and returns whether the radio took it.</summary>
    public abstract bool Run(string command, string value = "");

    /// <summary>Puts the changes into effect and ends the session. The answer may come at another speed, so none is required.</summary>
    public abstract void Apply();

    /// <summary>Ends a session that has changed nothing.</summary>
    public abstract void Leave();

    protected static string WithoutLeadingZeros(string hex) => hex.TrimStart('0').PadLeft(1, '0');

    // The message names the command but never its value, which may be the key.
    protected static FailureException Silence(string command) =>
        new($"The radio stopped answering at AT{command}. Check the adapter and its cable, and run the command again.");
}
