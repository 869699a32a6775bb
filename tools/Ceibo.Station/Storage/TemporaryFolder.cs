namespace Ceibo.Station.Storage;

/// <summary>The folder of a history that lasts only while the command runs.</summary>
internal sealed class TemporaryFolder : IDisposable
{
    private const string Prefix = "ceibo-history-";

    public TemporaryFolder()
    {
        RemoveAbandoned();
        Path = Directory.CreateTempSubdirectory(Prefix).FullName;
    }

    public string Path { get; }

    public void Dispose() => RemoveIfUnused(Path);

    // A station that was killed has left its folder behind. The hour's wait spares one that is still starting.
    private static void RemoveAbandoned()
    {
        foreach (var folder in new DirectoryInfo(System.IO.Path.GetTempPath()).EnumerateDirectories($"{Prefix}*"))
        {
            if (folder.LinkTarget is null && folder.LastWriteTimeUtc < DateTime.UtcNow.AddHours(-1))
            {
                RemoveIfUnused(folder.FullName);
            }
        }
    }

    private static void RemoveIfUnused(string folder)
    {
        try
        {
            if (SqliteStore.TryLock(folder) is { } unused)
            {
                unused.Dispose();
                Directory.Delete(folder, recursive: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is another user's, or a reader still has it open. A later start tries again.
        }
    }
}
