using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Ceibo.Common;

namespace Ceibo.Flashing;

/// <summary>nanoFramework's flasher, run as a child process.</summary>
internal sealed class Nanoff(string path)
{
    public const string Missing =
        "nanoff is not installed. Run: dotnet tool install --global nanoff --version 2.5.162 --allow-roll-forward";

    /// <summary>Looks on the PATH, then where global tools go, which is often not on it.</summary>
    public static Nanoff? Find()
    {
        var toolsFolder = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools");
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(toolsFolder)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff"))
            .FirstOrDefault(File.Exists);
        return found is null ? null : new Nanoff(found);
    }

    /// <summary>The command as a person would type it.</summary>
    public static string CommandLine(IEnumerable<string> arguments) => string.Join(' ', arguments.Select(Quote).Prepend("nanoff"));

    /// <summary>nanoff takes files and Wi-Fi settings only from disk, and each is there only while the step that reads it runs.</summary>
    public async Task<NanoffResult> RunAsync(FlashStep step, TextWriter progress, CancellationToken cancellation)
    {
        foreach (var (input, content) in step.Inputs)
        {
            await File.WriteAllBytesAsync(input, content, cancellation);
        }

        using var process = Start(step);
        try
        {
            var output = await RelayAsync(process.StandardOutput, step.IsQuiet ? TextWriter.Null : progress, cancellation);
            await process.WaitForExitAsync(cancellation);
            return new NanoffResult(step, process.ExitCode, output);
        }
        finally
        {
            // When cancelled, it must not keep the port.
            process.Kill(entireProcessTree: true);
            foreach (var input in step.Inputs.Keys)
            {
                File.Delete(input);
            }
        }
    }

    private static string Quote(string argument)
    {
        var plain = OperatingSystem.IsWindows() ? @"-_./:\" : "-_./:";
        if (argument.All(character => char.IsAsciiLetterOrDigit(character) || plain.Contains(character)))
        {
            return argument;
        }

        return OperatingSystem.IsWindows() ? $"\"{argument}\"" : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    // In pieces, not lines: nanoff shows its progress within one line.
    private static async Task<string> RelayAsync(StreamReader output, TextWriter progress, CancellationToken cancellation)
    {
        var all = new StringBuilder();
        var piece = new char[1024];
        int count;
        while ((count = await output.ReadAsync(piece, cancellation)) > 0)
        {
            await progress.WriteAsync(piece, 0, count);
            all.Append(piece, 0, count);
        }

        return all.ToString();
    }

    private Process Start(FlashStep step)
    {
        var start = new ProcessStartInfo(path, step.Arguments) { RedirectStandardOutput = true };
        start.Environment.Remove(WifiCredentials.PasswordVariable);
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new FailureException($"{path} would not start: {error.Message}", error);
        }
    }
}
