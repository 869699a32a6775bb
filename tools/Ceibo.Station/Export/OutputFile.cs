using Ceibo.Common;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Export;

/// <summary>Writes a file of any size under another name first, so that a failure or Ctrl+C leaves the old one as it was.</summary>
internal static class OutputFile
{
    /// <param name="write">Is given the path to write to.</param>
    public static async Task ReplaceAsync(string path, Func<string, Task> write)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"--out takes the name of a file, and '{path}' is not one.");
        }

        // Replacing a device, such as /dev/stdout, would put a plain file in its place.
        if (Path.GetDirectoryName(Path.GetFullPath(path)) == "/dev")
        {
            throw new InputException($"--out takes the name of a file, and {path} is a device.");
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (!Directory.Exists(folder))
        {
            throw new InputException($"Cannot write {path}: the folder {folder} does not exist.");
        }

        if (SqliteStore.IsStationFile(path))
        {
            throw new InputException($"{path} is a station's own history. Name another file.");
        }

        var temporary = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            await write(temporary);
            using (var written = new FileStream(temporary, FileMode.Open, FileAccess.ReadWrite))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FailureException($"Cannot write {path}: {error.Message.Replace(temporary, path, StringComparison.Ordinal)}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
