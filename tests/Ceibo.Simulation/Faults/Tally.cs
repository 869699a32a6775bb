namespace Ceibo.Simulation.Faults;

/// <summary>
/// What the schedules did and what became of their events, so that a pass can be told from a run in which nothing happened.
/// </summary>
internal sealed class Tally
{
    public SortedDictionary<string, long> Counts { get; } = new(StringComparer.Ordinal);

    public long this[string name] => Counts.GetValueOrDefault(name);

    public void Add(string name, long count = 1) => Counts[name] = this[name] + count;
}
