using Ceibo.Propagation;
using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Ceibo.Survey.Fitting;

internal enum FitMethod
{
    LeastSquares,

    /// <summary>The study's: the exponent rounded to two decimals, and the mean absolute difference as the offset.</summary>
    Published,

    /// <summary>Least squares on means that allow for the samples lost under the sensitivity.</summary>
    Truncated,
}

internal sealed record Interval(double Min, double Max);

/// <summary>
/// The regression behind adjusted Lee. It runs on the mean of each distance, because samples at one spot
/// share that spot's trees and are not independent evidence about the slope.
/// </summary>
internal sealed class LeeFit
{
    public const double ConfidenceLevel = 0.95;

    private readonly IReadOnlyList<Stop> points;
    private readonly SurveyRadio radio;
    private readonly Line line;
    private readonly Dictionary<double, double> absoluteErrorsDb = [];

    public LeeFit(IReadOnlyList<Stop> points, SurveyRadio radio)
    {
        this.points = points;
        this.radio = radio;
        line = Line.Through([.. points.Select(Place)]);
        LeastSquares = radio.Lee(-line.Slope, line.Intercept);
    }

    public LeeModel LeastSquares { get; }

    /// <summary>Null with two points, which any line fits exactly.</summary>
    public Interval? ExponentInterval => Around(LeastSquares.Exponent, 1 / line.SpreadX);

    public Interval? OffsetIntervalDb => Around(LeastSquares.OffsetDb, line.Leverage(0));

    public static double RmseDb(IEnumerable<Stop> points, Func<double, double> expectedDbm) =>
        points.Select(point => point.MeanDbm - expectedDbm(point.DistanceM)).RootMeanSquare();

    /// <summary>The model is rounded here, so that every figure reported belongs to the numbers that reach the config.</summary>
    public LeeModel Model(FitMethod method, Stop? without = null)
    {
        var fitted = without is null ? line : LineWithout(without);
        if (method != FitMethod.Published)
        {
            return radio.Lee(Math.Round(-fitted.Slope, 5), Math.Round(fitted.Intercept, 3));
        }

        var unshifted = radio.Lee(Math.Round(-fitted.Slope, 2), offsetDb: 0);
        double ErrorDb(Stop point) => Math.Abs(point.MeanDbm - unshifted.ExpectedDbm(point.DistanceM));

        // Leaving one point out seldom moves the rounded exponent, so the sum is needed for only a few.
        if (!absoluteErrorsDb.TryGetValue(unshifted.Exponent, out var sumDb))
        {
            absoluteErrorsDb[unshifted.Exponent] = sumDb = points.Sum(ErrorDb);
        }

        return radio.Lee(unshifted.Exponent, Math.Round((sumDb - (without is null ? 0 : ErrorDb(without))) / fitted.Count, 3));
    }

    /// <summary>How one of the points stands to the line through the others.</summary>
    /// <returns>That, and the chance that a point from the same site lies at least as far from the line.</returns>
    public (Outlier Standing, double Chance) Judge(Stop point)
    {
        // Radios report whole dB, so a fit that looks exact is not.
        const double RoundingVariance = 1.0 / 12;
        var (rest, (x, y)) = (LineWithout(point), Place(point));
        var sigmaDb = Math.Sqrt(Math.Max(rest.Variance, RoundingVariance) * (1 + rest.Leverage(x)));
        var errorDb = rest.Error(x, y);
        return (
            new Outlier(point, errorDb, -rest.Slope, Math.Sqrt(rest.SquaredErrors / rest.Count)),
            2 * StudentT.CDF(0, 1, rest.Freedom, -Math.Abs(errorDb) / sigmaDb));
    }

    private Line LineWithout(Stop point) =>
        line.Without(Place(point)) ?? Line.Through([.. points.Where(other => !ReferenceEquals(other, point)).Select(Place)]);

    /// <summary>The loss for each unit of the exponent, and the measured gain.</summary>
    private (double X, double Y) Place(Stop point) =>
        (radio.TxDbm - radio.Lee(exponent: 1, offsetDb: 0).ExpectedDbm(point.DistanceM), point.MeanDbm - radio.TxDbm);

    private Interval? Around(double estimate, double varianceFactor)
    {
        if (line.Freedom < 1)
        {
            return null;
        }

        var half = StudentT.InvCDF(0, 1, line.Freedom, (1 + ConfidenceLevel) / 2) * Math.Sqrt(line.Variance * varianceFactor);
        return new Interval(estimate - half, estimate + half);
    }
}
