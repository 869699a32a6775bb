using System.Diagnostics;
using System.Text;
using Ceibo.Desktop.Hosting;
using Ceibo.Desktop.Serial;

namespace Ceibo.Flashing;

/// <summary>Reads how far a board has come from the log on its USB console.</summary>
internal sealed class BootLog
{
    public const int Baud = 921_600;

    private const int MaxLineBytes = 1024;
    private static readonly TimeSpan ReadInterval = TimeSpan.FromMilliseconds(20);

    // The firmware's lines, the loader's, and the runtime's own for an assembly that it cannot resolve.
    private static readonly string[] Failures = ["No usable config: ", "The gateway failed: ", "The loader failed: ", "Link failure"];

    public BootStage Stage { get; private set; }

    /// <summary>The line that says why it got no further, or null.</summary>
    public string? Obstacle { get; private set; }

    public bool IsSettled =>
        Stage is BootStage.Online or BootStage.Failed || Obstacle?.Contains("refused", StringComparison.Ordinal) == true;

    /// <summary>Follows the log until the outcome is clear or the time is up. A port that will not open counts as silent.</summary>
    public static async Task<BootLog> FollowAsync(string port, TimeSpan limit, TextWriter progress, CancellationToken cancellation)
    {
        var log = new BootLog();
        using var console = new SerialPortLine(port);
        console.Open(Baud);
        var line = new List<byte>();
        var buffer = new byte[4096];
        for (var waited = Stopwatch.StartNew(); console.IsOpen && !log.IsSettled && waited.Elapsed < limit;)
        {
            await Task.Delay(ReadInterval, cancellation);
            foreach (var value in buffer[..console.Read(buffer, 0, buffer.Length)])
            {
                if (value == '\n')
                {
                    var text = TerminalText.Clean(Encoding.UTF8.GetString([.. line]).Trim());
                    line.Clear();
                    log.Take(text);

                    // The chip's own first lines come at another speed, and arrive as noise.
                    await progress.WriteAsync(text.Length == 0 || text.Contains('\uFFFD') ? "" : $"  {text}{Environment.NewLine}");
                }
                else if (line.Count < MaxLineBytes)
                {
                    line.Add(value);
                }
            }
        }

        return log;
    }

    public void Take(string line)
    {
        bool Says(string words) => line.Contains(words, StringComparison.Ordinal);
        (Stage, Obstacle) = IsSettled ? (Stage, Obstacle)
            : Failures.Any(Says) ? (BootStage.Failed, line)
            : Says("Connected to the broker") ? (BootStage.Online, null)
            : Says("Cannot reach the broker: ") ? (BootStage.Started, line)
            : Says("Starting the gateway") ? (BootStage.Started, Obstacle)
            : (Stage, Obstacle);
    }
}
