namespace Ceibo.Emulator;

/// <summary>One direction between two radios: what <see cref="To"/> hears of <see cref="From"/>.</summary>
internal sealed class EmulatedLink(EmulatedNode from, EmulatedNode to)
{
    public EmulatedNode From { get; } = from;
    public EmulatedNode To { get; } = to;
    public EmulatedLink Reverse { get; set; } = null!;

    /// <summary>The mean power in dry weather with no fault: the model and this link's shadowing, or a measured mean.</summary>
    public double BaseDbm { get; set; }

    /// <summary>The loss added by <see cref="EmulatedMesh.Attenuate"/>.</summary>
    public double AttenuationDb { get; set; }

    /// <summary>What the <see cref="Weather"/> adds to the power at this moment.</summary>
    public double WeatherDb { get; set; }

    /// <summary>A measured LQI, reported in place of the family's curve while the link is at its base.</summary>
    public int? MeasuredLqi { get; set; }

    /// <summary>The chance that interference makes a host's transmission over this link fail outright.</summary>
    public double BusyChance { get; set; }

    /// <summary>When <see cref="To"/> stopped hearing the other's beacons; null while it hears them.</summary>
    public long? SilentSinceMs { get; set; } = long.MinValue / 2;

    /// <summary>The LQI that a stale table entry goes on showing.</summary>
    public int LastLqi { get; set; }

    public override string ToString() => $"{From} → {To}";
}
