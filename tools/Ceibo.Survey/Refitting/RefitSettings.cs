using Ceibo.Survey.Fitting;
using Ceibo.Survey.Models;
using Ceibo.Terrain;

namespace Ceibo.Survey.Refitting;

/// <summary>What the user chose for a refit.</summary>
internal sealed record RefitSettings
{
    /// <summary>The study's scatter of samples at one spot.</summary>
    public const double DefaultFadingDb = 4.5;

    public SurveyRadio Radio { get; init; } = new();

    /// <summary>Overrides the sensitivity that the gateway gave with its links.</summary>
    public double? SensitivityDbm { get; init; }

    /// <summary>The scatter of packets about their link's mean. A history holds running means, which do not show it.</summary>
    public double FadingDb { get; init; } = DefaultFadingDb;

    /// <summary>The exponent to hold, when only the offset is to be fitted.</summary>
    public double? Exponent { get; init; }

    public bool UsesInferred { get; init; } = true;

    public double Reliability { get; init; } = Calibration.DefaultReliability;

    public TerrainChoice? Terrain { get; init; }
}
