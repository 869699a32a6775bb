using System.Text.RegularExpressions;
using Ceibo.Common;

namespace Ceibo.Flashing;

/// <summary>How one run of nanoff ended.</summary>
internal sealed partial record NanoffResult(FlashStep Step, int ExitCode, string Output)
{
    public const string UnknownRuntime = "E9005";

    /// <summary>
    /// Such as E4000. An exit code keeps only eight bits of it on Unix, and at a low verbosity it comes without its text.
    /// </summary>
    public string? ErrorCode => ExitCode != 0 && Code().Match(Output) is { Success: true } code ? code.Groups[1].Value : null;

    public bool Succeeded => ExitCode == 0 && Complaint is null;

    private string? Complaint => Step.SilentFailures.FirstOrDefault(text => Output.Contains(text, StringComparison.Ordinal));

    private string Advice => ErrorCode switch
    {
        UnknownRuntime => "There is no such runtime. See those there are with: nanoff --listtargets --platform esp32",
        "E9006" or "E9007" => "The runtime could not be downloaded. Check this computer's internet connection.",
        "E4001" => "There is no runtime for the size of this board's flash.",
        "E4005" or "E6000" or "E6002" => "Check the port's name, that your user may open it, and that no other program has it open.",
        "E2000" or "E2001" =>
            "No runtime answers on the port. Press the board's reset button and run the command again, without --keep-runtime.",
        _ => "Check the port, the USB cable and that the watchdog's jumper is off, then run the command again.",
    };

    public FailureException Failure()
    {
        var cause = Complaint is not null ? $"said \"{Complaint}\""
            : ErrorCode is not null ? $"reported {ErrorCode}"
            : ExitCode != 0 ? $"exited with {ExitCode}"
            : "gave an answer that cannot be read";
        return new FailureException($"'{Step.Title}' failed: nanoff {cause}. {Advice}");
    }

    [GeneratedRegex(@"\b(E[1-9][0-9]{3})\b", RegexOptions.RightToLeft)]
    private static partial Regex Code();
}
