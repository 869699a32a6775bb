using Ceibo.Ports;

namespace Ceibo.Simulation.Faults;

/// <summary>
/// Flash that fails, rots, and loses power in the middle of a write. It does the worst that <see cref="IFileStore"/> allows.
/// </summary>
internal sealed class FaultyFlash(IFileStore files, Random random) : IFileStore
{
    private readonly HashSet<string> _rotten = [];

    public event Action? Failed;

    /// <summary>Raised for each whole record that reaches the flash, with whether the gateway was told so.</summary>
    public event Action<long, bool>? RecordWritten;

    public double ReadFailureChance { get; set; }

    public double WriteFailureChance { get; set; }

    /// <summary>Whether a write that fails may leave part of itself, or all.</summary>
    public bool FailuresTear { get; set; }

    /// <summary>The files that can fail.</summary>
    public Predicate<string> Affects { get; set; } = _ => true;

    /// <summary>The power goes during this write or delete, counting from 1. Zero is never.</summary>
    public int CutAtChange { get; set; }

    /// <summary>The poll under way runs to its end, but from the cut on nothing that it does has any effect.</summary>
    public bool IsPowerCut { get; set; }

    public void Heal() => ReadFailureChance = WriteFailureChance = 0;

    public string[]? List() => Fails("", ReadFailureChance) ? null : files.List();

    public int Length(string name) => Fails(name, ReadFailureChance) ? -1 : files.Length(name);

    public byte[]? Read(string name) => Fails(name, ReadFailureChance) ? null : files.Read(name);

    public bool Write(string name, byte[] data, int count) => Store(name, data, count, files.Write);

    public bool Append(string name, byte[] data, int count) => Store(name, data, count, files.Append);

    public bool Delete(string name)
    {
        bool isCut = CutsNow();
        bool fails = Fails(name, WriteFailureChance);
        if (!fails || (isCut && random.Next(2) == 0))
        {
            files.Delete(name);
            _rotten.Remove(name);
        }

        return !fails;
    }

    /// <summary>Flips one bit in a file that has had none flipped. Returns false when there is no such file.</summary>
    public bool Rot(IFileStore medium, Predicate<string> among)
    {
        string[] names = Array.FindAll(medium.List(), name => among(name) && medium.Length(name) > 0 && !_rotten.Contains(name));
        if (names.Length == 0)
        {
            return false;
        }

        string victim = names[random.Next(names.Length)];
        byte[] bytes = medium.Read(victim);
        bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
        _rotten.Add(victim);
        return medium.Write(victim, bytes, bytes.Length);
    }

    private bool CutsNow() => !IsPowerCut && CutAtChange > 0 && (IsPowerCut = --CutAtChange == 0);

    private bool Fails(string name, double chance)
    {
        if (IsPowerCut || chance == 0 || !Affects(name) || random.NextDouble() >= chance)
        {
            return IsPowerCut;
        }

        Failed?.Invoke();
        return true;
    }

    private bool Store(string name, byte[] data, int count, Func<string, byte[], int, bool> store)
    {
        bool isCut = CutsNow();
        bool fails = Fails(name, WriteFailureChance);
        if (fails && (!(isCut || (FailuresTear && !IsPowerCut)) || random.Next(5) == 0))
        {
            return false;
        }

        int intact = !fails ? count : random.Next(4) switch { 0 => 0, 1 => count, _ => random.Next(count + 1) };
        byte[] left = data[..(random.Next(3) == 0 ? count : intact)];
        for (int at = intact; at < left.Length; at++)
        {
            left[at] ^= (byte)random.Next(1, 256);
        }

        bool stored = store(name, left, left.Length);
        foreach (var record in stored && OutboxFiles.IsSegment(name) ? OutboxFiles.Records(data, intact) : [])
        {
            RecordWritten?.Invoke(record.Id, !fails);
        }

        return stored && !fails;
    }
}
