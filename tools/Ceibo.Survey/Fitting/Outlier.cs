using Ceibo.Survey.Reading;

namespace Ceibo.Survey.Fitting;

/// <summary>A distance that the rest of the survey does not explain. It is reported and stays in the fit.</summary>
/// <param name="ErrorDb">Its mean less what the other distances predict.</param>
internal sealed record Outlier(Stop Point, double ErrorDb, double ExponentWithout, double RmseWithoutDb)
{
    private const int FewestPoints = 5;

    /// <summary>The share of sound surveys in which a point may be flagged by chance.</summary>
    private const double FalseAlarmRate = 0.05;

    /// <summary>Studentised deleted residuals, with Bonferroni's correction for testing every point.</summary>
    public static List<Outlier> Find(IReadOnlyList<Stop> points, LeeFit fit) => points.Count < FewestPoints
        ? []
        : [.. points.Select(fit.Judge).Where(point => point.Chance * points.Count < FalseAlarmRate).Select(point => point.Standing)];
}
