using Ceibo.Board;
using Ceibo.Flashing.Images;
using Ceibo.Ports;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.Flashing;

/// <summary>Files on their way to a board. The gateway's own code writes them, so each format has one implementation.</summary>
internal sealed class StagedFiles(IEnumerable<KeyValuePair<string, byte[]>> initial) : IFileStore
{
    public OrderedDictionary<string, byte[]> Contents { get; } = new(initial);

    /// <summary>What an earlier installation of the loader may have left. The markers come first.</summary>
    public static IEnumerable<string> LoaderFiles()
    {
        Slot[] slots = [new(isSecond: false), new(isSecond: true)];
        var key = new StagedFiles([]);
        UpdateKey.Write(key, []);
        return slots.SelectMany(slot => new[] { slot.TrialFile, slot.PreviousFile, slot.FailureFile })
            .Append(Slot.SecondIsCurrent)
            .Concat(slots.SelectMany(slot => new[] { slot.HeaderFile, slot.ApplicationFile }))
            .Concat(key.List());
    }

    public void AddVolume(int volumeKb) => VolumeRecord.Write(this, volumeKb);

    /// <summary>The first slot is current on a board that has no marker files.</summary>
    public void AddApplication(Package package, byte[] key)
    {
        var slot = new Slot(isSecond: false);
        UpdateKey.Write(this, key);
        Contents[slot.HeaderFile] = package.Header.Bytes;
        Contents[slot.ApplicationFile] = package.Application;
    }

    public string[] List() => [.. Contents.Keys];

    public int Length(string name) => Read(name)?.Length ?? -1;

    public byte[]? Read(string name) => Contents.GetValueOrDefault(name);

    public bool Write(string name, byte[] data, int count)
    {
        Contents[name] = data[..count];
        return true;
    }

    public bool Append(string name, byte[] data, int count) =>
        Write(name, [.. Read(name) ?? [], .. data], (Read(name)?.Length ?? 0) + count);

    public bool Delete(string name)
    {
        Contents.Remove(name);
        return true;
    }
}
