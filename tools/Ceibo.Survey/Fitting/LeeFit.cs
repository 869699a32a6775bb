using Ceibo.Propagation;
using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearRegression;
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

    private const int Parameters = 2;

    private readonly IReadOnlyList<Stop> points;
    private readonly SurveyRadio radio;
    private readonly double meanLoss;
    private readonly double lossSpread;

    public LeeFit(IReadOnlyList<Stop> points, SurveyRadio radio)
    {
        this.points = points;
        this.radio = radio;
        double[] losses = [.. points.Select(point => LossPerExponentDb(point.DistanceM))];
        var (offsetDb, slope) = SimpleRegression.Fit(losses, [.. points.Select(point => point.MeanDbm - radio.TxDbm)]);
        LeastSquares = radio.Lee(-slope, offsetDb);
        meanLoss = losses.Average();
        lossSpread = losses.Sum(loss => Math.Pow(loss - meanLoss, 2));
    }

    public LeeModel LeastSquares { get; }

    /// <summary>Null with two points, which any line fits exactly.</summary>
    public Interval? ExponentInterval => Around(LeastSquares.Exponent, 1 / lossSpread);

    public Interval? OffsetIntervalDb => Around(LeastSquares.OffsetDb, (1.0 / points.Count) + (meanLoss * meanLoss / lossSpread));

    private int Freedom => points.Count - Parameters;

    private double ResidualVariance =>
        points.Sum(point => Math.Pow(point.MeanDbm - LeastSquares.ExpectedDbm(point.DistanceM), 2)) / Freedom;

    public static double RmseDb(IEnumerable<Stop> points, Func<double, double> expectedDbm) =>
        points.Select(point => point.MeanDbm - expectedDbm(point.DistanceM)).RootMeanSquare();

    /// <summary>The model is rounded here, so that every figure reported belongs to the numbers that reach the config.</summary>
    public LeeModel Model(FitMethod method)
    {
        if (method != FitMethod.Published)
        {
            return radio.Lee(Math.Round(LeastSquares.Exponent, 5), Math.Round(LeastSquares.OffsetDb, 3));
        }

        var unshifted = radio.Lee(Math.Round(LeastSquares.Exponent, 2), offsetDb: 0);
        var offsetDb = points.Average(point => Math.Abs(point.MeanDbm - unshifted.ExpectedDbm(point.DistanceM)));
        return radio.Lee(unshifted.Exponent, Math.Round(offsetDb, 3));
    }

    public LeeFit Without(Stop point) => new([.. points.Where(other => !ReferenceEquals(other, point))], radio);

    /// <summary>The chance that a point from the same site lies at least this far from the line.</summary>
    public double ChanceOf(Stop outsider)
    {
        // Radios report whole dB, so a fit that looks exact is not.
        const double RoundingVariance = 1.0 / 12;
        var leverage = (1.0 / points.Count) + (Math.Pow(LossPerExponentDb(outsider.DistanceM) - meanLoss, 2) / lossSpread);
        var sigmaDb = Math.Sqrt(Math.Max(ResidualVariance, RoundingVariance) * (1 + leverage));
        var errorDb = Math.Abs(outsider.MeanDbm - LeastSquares.ExpectedDbm(outsider.DistanceM));
        return 2 * StudentT.CDF(0, 1, Freedom, -errorDb / sigmaDb);
    }

    private double LossPerExponentDb(double distanceM) => radio.TxDbm - radio.Lee(exponent: 1, offsetDb: 0).ExpectedDbm(distanceM);

    private Interval? Around(double estimate, double varianceFactor)
    {
        if (Freedom < 1)
        {
            return null;
        }

        var half = StudentT.InvCDF(0, 1, Freedom, (1 + ConfidenceLevel) / 2) * Math.Sqrt(ResidualVariance * varianceFactor);
        return new Interval(estimate - half, estimate + half);
    }
}
