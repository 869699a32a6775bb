using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Ceibo.Survey.Fitting;

/// <param name="OutOfRange">How the survey is outside what the model is stated for, or null.</param>
internal sealed record RankedModel(PropagationModel Model, double RmseDb, double BiasDb, string? OutOfRange);

/// <summary>Everything that one survey says about a site. The terminal, the JSON and the report only present it.</summary>
internal sealed class Calibration
{
    public const double DefaultReliability = 0.95;

    /// <summary>The study's rule: a distance is usable while at least half the packets arrive.</summary>
    public const double UsableDelivery = 0.5;

    public Calibration(SurveyData survey, SurveyRadio radio, FitMethod method, double reliability = DefaultReliability)
    {
        Radio = radio;
        Method = method;
        Reliability = reliability;
        Terrain = survey.Terrain;
        Stops = survey.ByDistance();
        Points = [.. Stops.Where(stop => stop.SamplesDbm.Count > 0)];
        if (Points.Count < 2)
        {
            throw new InputException($"Too few distances: a fit needs RSSI at two or more, and the survey has it at {Points.Count}.");
        }

        if (method == FitMethod.Truncated)
        {
            Points = Truncation.Correct(Points, radio)
                ?? throw new InputException(
                    "The truncated method needs the scatter of the samples. Give several for each distance, not only their average.");
            Stops = [.. Points.Concat(Stops.Where(stop => stop.SamplesDbm.Count == 0)).OrderBy(stop => stop.DistanceM)];
        }

        Fit = new LeeFit(Points, radio);
        Model = Fit.Model(method);
        Ranking = [.. ModelCatalog.All(radio, Model).Select(Rank).OrderBy(ranked => ranked.RmseDb)];
        if (Points.Count > 2)
        {
            LeaveOneOutRmseDb = Points.Select(point => point.MeanDbm - Fit.Model(method, without: point).ExpectedDbm(point.DistanceM))
                .RootMeanSquare();
        }

        Outliers = Outlier.Find(Points, Fit);
        Warnings = [.. survey.Warnings, .. SurveyWarnings.For(this)];
    }

    public SurveyRadio Radio { get; }

    public FitMethod Method { get; }

    public double Reliability { get; }

    /// <summary>The terrain file whose losses were taken out of the samples, if any.</summary>
    public string? Terrain { get; }

    public IReadOnlyList<Stop> Stops { get; }

    /// <summary>The stops that have an RSSI.</summary>
    public IReadOnlyList<Stop> Points { get; }

    public LeeFit Fit { get; }

    public LeeModel Model { get; }

    public IReadOnlyList<RankedModel> Ranking { get; }

    public IReadOnlyList<Outlier> Outliers { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The error at each distance when the fit has not seen it: what to expect of a new link.</summary>
    public double? LeaveOneOutRmseDb { get; }

    public string MethodName => Method switch
    {
        FitMethod.Published => "published",
        FitMethod.Truncated => "truncated",
        _ => "least-squares",
    };

    public int SampleCount => Points.Sum(point => point.SamplesDbm.Count);

    public double RmseDb => LeeFit.RmseDb(Points, Model.ExpectedDbm);

    /// <summary>Shadowing: the scatter of single samples about the model, from spot to spot and at one spot together.</summary>
    public double? SigmaDb => Scatter(point => Model.ExpectedDbm(point.DistanceM), SampleCount - 2);

    /// <summary>The pooled scatter of samples about their own spot's mean.</summary>
    public double? SpotSigmaDb => Scatter(point => point.MeanDbm, SampleCount - Points.Count);

    public double MedianDbm => Points.Select(point => point.MeanDbm).Median();

    /// <summary>Where the model gives the median of the means.</summary>
    public double? MedianDistanceM => DistanceAt(MedianDbm);

    public double? MinSpacingM => MedianDistanceM > MaxSpacingM ? MaxSpacingM : MedianDistanceM;

    /// <summary>The last distance that delivered half its packets or, where they were not counted, gave an RSSI.</summary>
    public double? MaxSpacingM => Stops.Where(IsUsable).Max(stop => (double?)FlatDistanceM(stop));

    public bool HasCounts => Stops.Any(stop => stop.Delivery is not null);

    /// <summary>The distance at which the chosen share of samples is still above the radio's sensitivity.</summary>
    public double? ReliableDistanceM =>
        SigmaDb is { } sigmaDb ? DistanceAt(Radio.SensitivityDbm + (Normal.InvCDF(0, 1, Reliability) * sigmaDb)) : null;

    public static bool IsUsable(Stop stop) => stop.Delivery is { } delivery ? delivery >= UsableDelivery : stop.SamplesDbm.Count > 0;

    /// <summary>Where on flat ground the signal would be as weak as at this stop, but no further out than the survey went.</summary>
    public double FlatDistanceM(Stop stop) =>
        stop.GroundLossDb > 0 && DistanceAt(Model.ExpectedDbm(stop.DistanceM) - stop.GroundLossDb) is { } flatM
            ? Math.Min(Math.Round(flatM, 2), Stops[^1].DistanceM)
            : stop.DistanceM;

    private double? DistanceAt(double powerDbm) =>
        Model.Exponent > 0 && Model.DistanceM(powerDbm) is var distanceM && double.IsFinite(distanceM) ? distanceM : null;

    private double? Scatter(Func<Stop, double> centreDbm, int freedom)
    {
        var squares = Points.Sum(point =>
        {
            var centre = centreDbm(point);
            return point.SamplesDbm.Sum(sample => Math.Pow(sample - centre, 2));
        });
        return freedom > 0 ? Math.Sqrt(squares / freedom) : null;
    }

    private RankedModel Rank(PropagationModel model) => new(
        model,
        LeeFit.RmseDb(Points, model.ExpectedDbm),
        Points.Average(point => point.MeanDbm - model.ExpectedDbm(point.DistanceM)),
        model.OtherBand ?? Points.Select(point => model.OutOfRange(point.DistanceM)).FirstOrDefault(reason => reason is not null));
}
