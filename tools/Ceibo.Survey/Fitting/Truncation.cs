using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;
using MathNet.Numerics.Distributions;

namespace Ceibo.Survey.Fitting;

/// <summary>
/// A packet under the radio's sensitivity leaves no RSSI, so the far stops of a survey look stronger than they are.
/// Taking each stop's samples as a normal distribution with its lower tail missing tells by how much. The packet
/// counts cannot, because the radio's retries hide most of the losses.
/// </summary>
internal static class Truncation
{
    private const int Iterations = 100;
    private const double SettledDb = 1e-10;

    // Further down than this too little of the distribution is left to say where its middle is.
    private const double DeepestSigmas = -2;

    /// <summary>The points with their biases, or null if their samples show no scatter to go by.</summary>
    public static List<Stop>? Correct(IReadOnlyList<Stop> points, SurveyRadio radio)
    {
        var squares = points.Sum(point =>
            point.SamplesDbm.Average() is var meanDbm ? point.SamplesDbm.Sum(sample => Math.Pow(sample - meanDbm, 2)) : 0);
        if (squares < 1e-9)
        {
            return null;
        }

        // The biases depend on the model and the scatter, and those on the biases.
        var corrected = points.ToList();
        var sigmaDb = Math.Sqrt(squares / points.Sum(point => point.SamplesDbm.Count - 1));
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var model = new LeeFit(corrected, radio).LeastSquares;
            var tails = points.Select(point =>
                new Tail(
                    Math.Max(DeepestSigmas, (model.ExpectedDbm(point.DistanceM) - point.GroundLossDb - radio.SensitivityDbm) / sigmaDb)))
                        .ToList();
            var earlier = corrected;
            corrected = [.. points.Zip(tails, (point, tail) => point with { CutOffBiasDb = sigmaDb * tail.Shift })];
            sigmaDb = Math.Sqrt(squares / points.Zip(tails, (point, tail) => (point.SamplesDbm.Count - 1) * tail.Variance).Sum());
            if (earlier.Zip(corrected).All(pair => Math.Abs(pair.First.CutOffBiasDb - pair.Second.CutOffBiasDb) < SettledDb))
            {
                break;
            }
        }

        return corrected;
    }

    /// <summary>A standard normal distribution that is cut off this far below its middle.</summary>
    private readonly record struct Tail(double Sigmas)
    {
        public double Shift { get; } = Normal.PDF(0, 1, Sigmas) / Normal.CDF(0, 1, Sigmas);

        public double Variance => 1 - (Shift * (Shift + Sigmas));
    }
}
