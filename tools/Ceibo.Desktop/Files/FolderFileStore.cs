using Ceibo.Common;
using Ceibo.Ports;

namespace Ceibo.Desktop.Files;

/// <summary>
/// The gateway's flash, as a folder. Each change is forced to the disk before it is reported as done,
/// and a lock keeps out a second gateway, which would repeat boot numbers and damage the outbox.
/// </summary>
internal sealed class FolderFileStore : IFileStore, IDisposable
{
    private const string LockName = "ceibo.lock";

    private readonly string folder;

    // The system releases this when the process ends, however it ends, so a lock is never stale.
    private readonly FileStream heldLock;

    public FolderFileStore(string folder)
    {
        try
        {
            this.folder = Directory.CreateDirectory(folder).FullName;
            File.Open(PathOf(Path.GetRandomFileName()), new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Options = FileOptions.DeleteOnClose,
            }).Dispose();
        }
        catch (Exception error) when (IsDiskFailure(error))
        {
            throw new InputException($"Cannot use '{folder}' as the data folder: {error.Message}", error);
        }

        try
        {
            heldLock = File.Open(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error)
        {
            throw new FailureException(
                $"Another gateway is using the data folder {folder}. Stop it, or give this one a folder of its own.", error);
        }
    }

    public string[]? List() =>
        Attempt(() => new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name).Where(name => name != LockName).ToArray(), null);

    public int Length(string name) =>
        Attempt(() => new FileInfo(PathOf(name)) is { Exists: true } file ? int.CreateSaturating(file.Length) : -1, -1);

    public byte[]? Read(string name) => Length(name) < 0 ? null : Attempt(() => File.ReadAllBytes(PathOf(name)), null);

    public bool Write(string name, byte[] data, int count) => Attempt(() => Store(name, FileMode.Create, data, count), false);

    public bool Append(string name, byte[] data, int count) => Attempt(() => Store(name, FileMode.Append, data, count), false);

    public bool Delete(string name) => Attempt(() => Remove(name), false);

    public void Dispose() => heldLock.Dispose();

    private static bool IsDiskFailure(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    private static T Attempt<T>(Func<T> action, T failure)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (IsDiskFailure(error))
        {
            return failure;
        }
    }

    private bool Store(string name, FileMode mode, byte[] data, int count)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
        {
            // A config that came by MQTT is stored here, password and all.
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var path = PathOf(name);
        var isNew = !File.Exists(path);
        using (var file = new FileStream(path, options))
        {
            file.Write(data, 0, count);
            file.Flush(flushToDisk: true);
        }

        if (isNew)
        {
            FolderEntries.FlushToDisk(folder);
        }

        return true;
    }

    private bool Remove(string name)
    {
        File.Delete(PathOf(name));
        FolderEntries.FlushToDisk(folder);
        return true;
    }

    private string PathOf(string name) =>
        name == Path.GetFileName(name) ? Path.Combine(folder, name) : throw new ArgumentException($"'{name}' is not a plain file name.");
}
