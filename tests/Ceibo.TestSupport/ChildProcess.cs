using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ceibo.TestSupport;

/// <summary>A program that a test started: its output so far, its input and its signals. Disposing of it ends it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly string name;
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();
    private readonly Task reading;

    public ChildProcess(string program, IEnumerable<string> arguments, Action<ProcessStartInfo>? configure = null)
    {
        // A shell makes its background jobs ignore Ctrl+C, and the children of a test run in one would inherit that.
        string[] command = OperatingSystem.IsLinux()
            ? ["/usr/bin/env", "--default-signal=INT", program, .. arguments]
            : [program, .. arguments];
        name = Path.GetFileName(program);
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        configure?.Invoke(start);
        process = Process.Start(start)!;
        reading = Task.WhenAll(CopyAsync(process.StandardOutput, output), CopyAsync(process.StandardError, error));
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public StreamWriter Input => process.StandardInput;

    public string Output => Snapshot(output);

    public string Error => Snapshot(error);

    /// <summary>Waits until standard output or standard error matches a regular expression.</summary>
    public async Task<Match> WaitForTextAsync(string pattern, TimeSpan? limit = null)
    {
        Match Find() => Regex.Match($"{Output}\n{Error}", pattern, RegexOptions.Multiline);
        await Wait.UntilAsync(() => reading.IsCompleted || Find().Success, () => $"/{pattern}/ from {this}", limit);
        return Find() is { Success: true } match
            ? match
            : throw new InvalidOperationException($"It ended without printing /{pattern}/: {this}");
    }

    public async Task<ProcessResult> WaitForExitAsync(TimeSpan? limit = null)
    {
        await Wait.UntilAsync(() => process.HasExited && reading.IsCompleted, () => $"the end of {this}", limit);
        return new ProcessResult(process.ExitCode, Output, Error);
    }

    /// <summary>Sends INT, which is Ctrl+C, or TERM, and waits for the end.</summary>
    public async Task<ProcessResult> SignalAsync(string signal)
    {
        using var kill = new ChildProcess(
            Programs.Require("sh"), ["-c", "kill -s \"$0\" \"$1\"", signal, Id.ToString(CultureInfo.InvariantCulture)]);
        await kill.WaitForExitAsync();
        return await WaitForExitAsync();
    }

    /// <summary>Ends it as <c>kill -9</c> does.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public override string ToString() => $"{name}\n--- output\n{Output}\n--- error\n{Error}";

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    // Reading a pipe blocks a thread on some systems, so each gets its own and the pool stays free.
    private static Task CopyAsync(StreamReader source, StringBuilder target) => Task.Factory.StartNew(
        () =>
        {
            var buffer = new char[4096];
            for (int count; (count = source.Read(buffer)) > 0;)
            {
                lock (target)
                {
                    target.Append(buffer, 0, count);
                }
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
