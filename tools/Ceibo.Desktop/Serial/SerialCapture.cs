using Ceibo.Common;
using Ceibo.Ports;

namespace Ceibo.Desktop.Serial;

/// <summary>
/// Records a line's traffic as hex text for <c>ceibo decode</c>. What was received is the data; what was
/// sent, and the times, are comments, because the two directions would cut into each other's frames.
/// </summary>
internal sealed class SerialCapture : ISerialLine, IDisposable
{
    private readonly ISerialLine line;
    private readonly ILog log;
    private FileStream? file;

    /// <summary>Adds to the file, so that a restart never wipes the fault that it was to record.</summary>
    public SerialCapture(ISerialLine line, string path, int apiMode, ILog log)
    {
        this.line = line;
        this.log = log;
        RefuseOtherFiles(path);
        try
        {
            // Unbuffered, so that the last bytes before a crash are in the file.
            file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write the capture '{path}': {error.Message}", error);
        }

        Record($"{Heading} Read it with: ceibo decode --api-mode {apiMode} FILE");
    }

    public bool IsOpen => line.IsOpen;

    private static string Heading => "# Ceibo serial capture.";

    private static string Now => $"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fff}Z";

    public string Open(int baud)
    {
        var problem = line.Open(baud);
        if (problem is null)
        {
            Record($"# {Now} opened at {baud} baud");
        }

        return problem!;
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        var read = line.Read(buffer, offset, count);
        if (read > 0)
        {
            Record($"# {Now} received\n{Spaced(buffer, offset, read)}");
        }

        return read;
    }

    public void Write(byte[] buffer, int count)
    {
        line.Write(buffer, count);
        Record($"# {Now} sent {Spaced(buffer, 0, count)}");
    }

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    private static string Spaced(byte[] buffer, int offset, int count) => BitConverter.ToString(buffer, offset, count).Replace('-', ' ');

    private static void RefuseOtherFiles(string path)
    {
        if (File.Exists(path) && new FileInfo(path).Length > 0
            && !File.ReadLines(path).First().StartsWith(Heading, StringComparison.Ordinal))
        {
            throw new InputException($"{path} exists and is not a capture. Name a new file, or an earlier capture to add to.");
        }
    }

    private void Record(string text)
    {
        try
        {
            file?.Write(System.Text.Encoding.ASCII.GetBytes(text + '\n'));
        }
        catch (IOException error)
        {
            log.Write($"The capture has stopped, and the gateway carries on: {error.Message}");
            Dispose();
        }
    }
}
