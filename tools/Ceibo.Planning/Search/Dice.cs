namespace Ceibo.Planning.Search;

/// <summary>Seeded chance for the search (SplitMix64). A seeded <see cref="Random"/> would take a third of the time of each move.</summary>
internal sealed class Dice(ulong seed)
{
    private ulong state = seed;

    public Dice Fork() => new(Next());

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Fraction() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    public double Between(double low, double high) => low + ((high - low) * Fraction());

    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    private ulong Next()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
