using Ceibo.Config;
using Ceibo.Propagation;
using Ceibo.Survey.Fitting;
using Ceibo.Terrain;
using MathNet.Numerics.Distributions;

namespace Ceibo.Planning;

/// <summary>What a layout is planned for and judged against. The defaults are the field study's.</summary>
internal sealed record RadioLimits
{
    /// <summary>A Series 2 source route holds ten relays.</summary>
    public const int MaxHops = 11;

    public const double RequiredCoverage = 0.99;

    public const double ShortestM = 1;
    public const double LongestM = 20_000;

    public const double StudyLinkMaxM = 75;
    public const double StudySpacingM = 42;
    public const double StudySigmaDb = 4.53;

    /// <summary>The study's samples about its model, where the figure above is that about each spot's own mean.</summary>
    public const double StudyShadowingDb = 5.78;

    /// <summary>What a gateway tracks unless its config says otherwise, the coordinator included.</summary>
    public static readonly int MostDevices = new LimitConfig().Nodes;

    public double LinkMaxM { get; init; } = StudyLinkMaxM;

    /// <summary>The radius of ground that a device covers.</summary>
    public double ReachM { get; init; } = StudyLinkMaxM;

    /// <summary>The least spacing that is preferred. It never costs a router.</summary>
    public double SpacingM { get; init; } = StudySpacingM;

    public LeeModel Model { get; init; } = new();

    /// <summary>By default that of a Series 2 in boost mode.</summary>
    public double SensitivityDbm { get; init; } = -96;

    /// <summary>The scatter of samples about the model, if it is known.</summary>
    public double? SigmaDb { get; init; } = StudySigmaDb;

    /// <summary>Null when the ground is taken as flat.</summary>
    public Ground? Ground { get; init; }

    /// <summary>The terrain that an earlier plan was made on, as it recorded it.</summary>
    public TerrainChoice? RecordedTerrain { get; init; }

    /// <summary>The same forest in the wet season, if the links are to be checked against it.</summary>
    public LeeModel? WetModel { get; init; }

    /// <summary>A sensor's link counts only within the reach as well.</summary>
    public double SensorLinkM => Math.Min(LinkMaxM, ReachM);

    /// <summary>How far a link that nobody has measured may lie from the model.</summary>
    public double? ShadowingDb => SigmaDb == StudySigmaDb ? StudyShadowingDb : SigmaDb;

    /// <summary>Why the model cannot be trusted, or null. Under a model too flat, any layout looks sound.</summary>
    public static string? Doubt(LeeModel model) =>
        model.Exponent is >= SurveyWarnings.LeastPlausibleExponent and <= SurveyWarnings.MostPlausibleExponent
            ? null
            : $"The model's exponent of {model.Exponent:0.###} is implausible: outdoor sites lie between "
                + $"{SurveyWarnings.LeastPlausibleExponent} and {SurveyWarnings.MostPlausibleExponent}. "
                + "Survey again, moving the node to each distance.";

    /// <summary>The share of packets that are above the sensitivity at the first try; null if the scatter is not known.</summary>
    public double? Delivery(double marginDb) => ShadowingDb is > 0 and var sigmaDb ? Normal.CDF(0, sigmaDb, marginDb) : null;

    /// <summary>The longest link on flat ground that delivers this share.</summary>
    public double? DistanceDelivering(double share) =>
        ShadowingDb is { } sigmaDb ? Model.DistanceM(SensitivityDbm + (Normal.InvCDF(0, 1, share) * sigmaDb)) : null;
}
