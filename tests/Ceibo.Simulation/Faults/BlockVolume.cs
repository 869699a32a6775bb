using Ceibo.Ports;

namespace Ceibo.Simulation.Faults;

/// <summary>
/// Charges for files as the board's littlefs does. A small file lives in the folder's metadata, and any other
/// takes whole blocks. No block is changed in place, so a write needs free blocks before it gives any back.
/// </summary>
internal sealed class BlockVolume(MemoryFileStore files) : IFileStore
{
    public const int BlockBytes = 4096;

    private const int MaxInlineBytes = 512;
    private const int EntryBytes = 48;

    // A commit is padded to the flash's unit of programming.
    private const int CommitBytes = 128;

    // Metadata is kept in pairs of blocks. A pair splits in two when it is half full, and the rest of it is the log.
    private const int EntryBytesPerPair = BlockBytes / 4;
    private const int LogBytesPerErase = BlockBytes / 2;

    private long _dataErases;
    private long _loggedBytes;
    private int _dataBlocks;
    private int _entryBytes;

    public int CapacityBlocks { get; set; } = int.MaxValue;

    public int UsedBlocks => _dataBlocks + (2 * (1 + (_entryBytes / EntryBytesPerPair)));

    /// <summary>The most blocks in use at once, the copy made during a write included.</summary>
    public int PeakBlocks { get; private set; }

    public int PeakOutboxFiles { get; private set; }

    public int Refusals { get; private set; }

    public long Changes { get; private set; }

    public long Erases => _dataErases + (_loggedBytes / LogBytesPerErase);

    public string[] List() => files.List();

    public int Length(string name) => files.Length(name);

    public byte[]? Read(string name) => files.Read(name);

    public bool Write(string name, byte[] data, int count) => Charge(name, 0, count) && files.Write(name, data, count);

    public bool Append(string name, byte[] data, int count) =>
        Charge(name, Math.Max(0, Length(name)), count) && files.Append(name, data, count);

    public bool Delete(string name)
    {
        if (Length(name) >= 0)
        {
            Book(Length(name), -1);
            _loggedBytes += CommitBytes;
            Changes++;
        }

        return files.Delete(name);
    }

    private static int BlocksOf(int bytes) => bytes <= MaxInlineBytes ? 0 : (bytes + BlockBytes - 1) / BlockBytes;

    private static int InlineBytesOf(int bytes) => bytes <= MaxInlineBytes ? bytes : 0;

    private bool Charge(string name, int keptBytes, int addedBytes)
    {
        int bytes = keptBytes + addedBytes;
        int freshBlocks = BlocksOf(bytes) - (keptBytes / BlockBytes);
        if (freshBlocks > 0 && UsedBlocks + freshBlocks > CapacityBlocks)
        {
            Refusals++;
            return false;
        }

        PeakBlocks = Math.Max(PeakBlocks, UsedBlocks + freshBlocks);
        if (Length(name) >= 0)
        {
            Book(Length(name), -1);
        }
        else
        {
            _loggedBytes += CommitBytes;
            PeakOutboxFiles = Math.Max(PeakOutboxFiles, List().Append(name).Count(OutboxFiles.IsSegment));
        }

        Book(bytes, 1);
        _dataErases += freshBlocks;
        _loggedBytes += (InlineBytesOf(bytes) + EntryBytes + CommitBytes - 1) / CommitBytes * CommitBytes;
        Changes++;
        return true;
    }

    private void Book(int bytes, int sign)
    {
        _dataBlocks += sign * BlocksOf(bytes);
        _entryBytes += sign * (EntryBytes + InlineBytesOf(bytes));
    }
}
