using Ceibo.Survey.Fitting;
using Ceibo.Survey.Models;

namespace Ceibo.Survey.Reports;

internal sealed record Figure(string Title, string Svg);

/// <summary>The report's three plots: the samples, the models and the residuals.</summary>
internal sealed class Plots(CalibrationResult result)
{
    private const string PowerTitle = "Received power (dBm)";
    private const double PaddingDb = 3;

    // Okabe and Ito's colours, which stay distinct under colour blindness.
    private const string Blue = "#0072B2";
    private const string Green = "#009E73";
    private const string Vermilion = "#D55E00";
    private const string Orange = "#E69F00";
    private const string Purple = "#CC79A7";
    private const string Sky = "#56B4E9";
    private const string Grey = "#A8A8A8";
    private const string Black = "#222222";

    private static readonly string[] RivalColours = [Vermilion, Green, Orange, Purple, Sky, Grey];

    private readonly Calibration calibration = result.Calibration;

    private double NearestM => calibration.Stops[0].DistanceM;

    private double FarthestM => 1.05 * result.Links.Select(check => check.Link).Concat(calibration.Stops).Max(stop => stop.DistanceM);

    private IEnumerable<(double X, double Y)> Samples =>
        calibration.Points.SelectMany(point => point.SamplesDbm.Distinct().Select(dbm => (point.DistanceM, dbm)));

    private IEnumerable<(double X, double Y)> Means => calibration.Points.Select(point => (point.DistanceM, point.MeanDbm));

    private IEnumerable<(double X, double Y)> Outliers =>
        calibration.Outliers.Select(outlier => (outlier.Point.DistanceM, outlier.Point.MeanDbm));

    private IEnumerable<(double X, double Y)> Links =>
        result.Links.Where(check => check.MeanDbm is not null).Select(check => (check.Link.DistanceM, check.Link.MeanDbm));

    public List<Figure> Draw() => [SamplesAndFit(), Models(), Residuals()];

    private Figure SamplesAndFit()
    {
        using var chart = new Chart();
        if (calibration is { MinSpacingM: { } minM, MaxSpacingM: { } maxM })
        {
            chart.Band($"Spacing, {minM:0} to {maxM:0} m", minM, maxM, Sky);
        }

        var sensitivityDbm = calibration.Radio.SensitivityDbm;
        chart.Curve("Sensitivity", _ => sensitivityDbm, FarthestM / 1000, FarthestM, Purple, widthPx: 1.5f);
        chart.Dots("Samples", Samples, Grey, sizePx: 4);
        chart.Curve("Adjusted Lee", calibration.Model.ExpectedDbm, NearestM, FarthestM, Blue, widthPx: 2.5f);
        chart.Dots("Mean at each distance", Means, Black, sizePx: 8);
        chart.Dots("Outlying mean", Outliers, Vermilion, sizePx: 11);
        chart.Dots("Deployed links", Links, Green, sizePx: 10);

        double[] shown = [.. Samples.Concat(Links).Select(point => point.Y), sensitivityDbm, calibration.Model.ExpectedDbm(NearestM)];
        return new Figure(
            "Samples and the fitted model",
            chart.ToSvg(PowerTitle, FarthestM, shown.Min() - PaddingDb, shown.Max() + PaddingDb, heightPx: 400));
    }

    private Figure Models()
    {
        using var chart = new Chart();
        var rivals = calibration.Ranking.Where(ranked => ranked.Model is { Key: not ModelCatalog.AdjustedLeeKey, OtherBand: null });
        foreach (var (ranked, colour) in rivals.Zip(RivalColours))
        {
            chart.Curve(ranked.Model.Title, ranked.Model.ExpectedDbm, NearestM, FarthestM, colour, widthPx: 1.5f);
        }

        chart.Curve("Adjusted Lee", calibration.Model.ExpectedDbm, NearestM, FarthestM, Blue, widthPx: 3);
        chart.Dots("Mean at each distance", Means, Black, sizePx: 8);

        const double RoomDb = 12;
        var svg = chart.ToSvg(PowerTitle, FarthestM, Means.Min(mean => mean.Y) - RoomDb, Means.Max(mean => mean.Y) + RoomDb, heightPx: 400);
        return new Figure("The closest models", svg);
    }

    private Figure Residuals()
    {
        IEnumerable<(double X, double Y)> OffModel(IEnumerable<(double X, double Y)> points) =>
            points.Select(point => (point.X, point.Y - calibration.Model.ExpectedDbm(point.X)));

        using var chart = new Chart();
        chart.Curve("Adjusted Lee", _ => 0, FarthestM / 1000, FarthestM, Blue, widthPx: 2);
        chart.Dots("Samples", OffModel(Samples), Grey, sizePx: 4);
        chart.Dots("Mean at each distance", OffModel(Means), Black, sizePx: 8);
        chart.Dots("Outlying mean", OffModel(Outliers), Vermilion, sizePx: 11);
        chart.Dots("Deployed links", OffModel(Links), Green, sizePx: 10);

        var reachDb = OffModel(Samples.Concat(Links)).Max(point => Math.Abs(point.Y)) + PaddingDb;
        return new Figure("Residuals", chart.ToSvg("Measured less model (dB)", FarthestM, -reachDb, reachDb, heightPx: 300));
    }
}
