using Ceibo.Survey.Reading;

namespace Ceibo.Survey.Fitting;

/// <summary>The reasons to doubt a calibration, each as a sentence that says what to do.</summary>
internal static class SurveyWarnings
{
    public const double LeastPlausibleExponent = 1.6;
    public const double MostPlausibleExponent = 6;

    private const int MostListed = 8;
    private const int EnoughDistances = 5;
    private const double EnoughSpan = 3;
    private const double NearSensitivityDb = 1;
    private const double CutOffShare = 0.2;
    private const double NoticeableBiasDb = 1;

    public static IEnumerable<string> For(Calibration calibration) =>
    [
        .. Outliers(calibration.Outliers),
        .. CutOff(calibration),
        .. Coverage(calibration.Points),
        .. Plausibility(calibration),
        .. Spacing(calibration),
        .. calibration.Ranking
            .Where(ranked => ranked is { OutOfRange: not null, Model.OtherBand: null })
            .Select(ranked => $"{ranked.Model.Title} is used outside its range: it is {ranked.OutOfRange}."),
    ];

    private static IEnumerable<string> Outliers(IReadOnlyList<Outlier> outliers) => outliers.Count <= MostListed
        ? outliers.Select(Describe)
        :
        [
            $"There are outliers at {Distances([.. outliers.Select(outlier => outlier.Point)])}. They were kept; "
                + "the report's plots mark them.",
        ];

    private static string Describe(Outlier outlier) =>
        $"The {outlier.Point.DistanceM:0.##} m point is an outlier, {Math.Abs(outlier.ErrorDb):0.0} dB "
            + $"{(outlier.ErrorDb < 0 ? "weaker" : "stronger")} "
        + $"than the others predict. It was kept; without it the exponent is {outlier.ExponentWithout:0.00} and the RMSE "
        + $"{outlier.RmseWithoutDb:0.00} dB. "
        + "Measure it again.";

    private static IEnumerable<string> CutOff(Calibration calibration)
    {
        var (sensitivityDbm, sigmaDb) = (calibration.Radio.SensitivityDbm, calibration.SigmaDb);
        var cut = calibration.Points
            .Where(point =>
                point.SamplesDbm.Count(sample => sample - point.GroundLossDb <= sensitivityDbm + NearSensitivityDb)
                >= CutOffShare * point.SamplesDbm.Count
                || (point.Delivery <= 1 - CutOffShare && point.MeanDbm - point.GroundLossDb - (2 * sigmaDb) <= sensitivityDbm))
            .ToList();
        if (cut.Count > 0 && calibration.Method != FitMethod.Truncated)
        {
            var remedy = Truncation.Correct(calibration.Points, calibration.Radio) is { } corrected
                ? $" Allowing for them, with --method truncated, gives "
                    + $"{new LeeFit(corrected, calibration.Radio).LeastSquares.Exponent:0.00}."
                : "";
            yield return $"Samples at {Distances(cut)} are cut off at the radio's sensitivity ({sensitivityDbm} dBm). "
                + "Weaker packets left no RSSI, so the mean there is too strong and the exponent may be too low." + remedy;
        }

        var silent = calibration.Stops.Where(stop => stop.SamplesDbm.Count == 0).ToList();
        if (silent.Count > 0)
        {
            yield return $"There is no RSSI at {Distances(silent)}, so the fit does not use "
                + $"{(silent.Count == 1 ? "that stop" : "those stops")}.";
        }
    }

    private static IEnumerable<string> Coverage(IReadOnlyList<Stop> points)
    {
        if (points.Count < EnoughDistances)
        {
            yield return $"Too few distances: {points.Count} cannot give a dependable exponent. Measure at {EnoughDistances} or more.";
        }

        if (points[^1].DistanceM < EnoughSpan * points[0].DistanceM)
        {
            yield return $"The distances span only {points[0].DistanceM:0.##} to {points[^1].DistanceM:0.##} m. "
                + $"Make the farthest at least {EnoughSpan} times the nearest.";
        }
    }

    private static IEnumerable<string> Plausibility(Calibration calibration)
    {
        if (calibration.Model.Exponent is < LeastPlausibleExponent or > MostPlausibleExponent)
        {
            yield return $"The exponent {calibration.Model.Exponent:0.00} is implausible: free space is 2, and outdoor sites lie between "
                + $"{LeastPlausibleExponent} and {MostPlausibleExponent}. "
                + "Check the distances, the antennas, and that the packets came over one hop.";
        }

        var biasDb = calibration.Points.Average(point => calibration.Model.ExpectedDbm(point.DistanceM) - point.MeanDbm);
        if (calibration.Method == FitMethod.Published && biasDb > NoticeableBiasDb)
        {
            yield return $"The published method makes the model {biasDb:0.0} dB too strong here, because its offset is a mean of absolute "
                + "differences. Use least squares.";
        }
    }

    private static IEnumerable<string> Spacing(Calibration calibration)
    {
        if (calibration.MaxSpacingM is not { } maxM)
        {
            yield return "No stop delivered half its packets, so there is no maximum spacing. Measure closer in.";
            yield break;
        }

        var gaps = calibration.Stops.Where(stop => calibration.FlatDistanceM(stop) < maxM && stop.Delivery < Calibration.UsableDelivery)
            .ToList();
        if (gaps.Count > 0)
        {
            yield return $"Fewer than half the packets arrived at {Distances(gaps)}, inside the maximum spacing of {maxM:0.##} m. "
                + "Consider a shorter spacing.";
        }

        if (calibration.Stops[^1].Delivery >= Calibration.UsableDelivery)
        {
            yield return $"The link still worked at the last stop, {maxM:0.##} m, so the site may allow a longer spacing.";
        }

        if (calibration.MedianDistanceM > maxM)
        {
            yield return $"The model reaches the median power at {calibration.MedianDistanceM:0.0} m, beyond the maximum spacing. "
                + "The minimum was lowered to the maximum.";
        }
    }

    private static string Distances(List<Stop> stops)
    {
        return stops.Count > MostListed
            ? $"{stops.Count} distances from {stops[0].DistanceM:0.##} to {stops[^1].DistanceM:0.##} m"
            : string.Join(", ", stops.Select(stop => $"{stop.DistanceM:0.##}")) + " m";
    }
}
