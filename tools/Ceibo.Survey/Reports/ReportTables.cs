using Ceibo.Survey.Fitting;

namespace Ceibo.Survey.Reports;

/// <summary>A table of plain text, which whoever shows it must escape.</summary>
/// <param name="NumberColumns">The columns to align on the right.</param>
internal sealed record TextTable(string Title, string[] Headings, IReadOnlyList<string[]> Rows, int[] NumberColumns);

/// <summary>The tables of a calibration, worded once for the terminal and the HTML report.</summary>
internal static class ReportTables
{
    private const int MostStops = 2000;
    private const string Signed = "+0.0;-0.0;0.0";

    public static TextTable Fit(Calibration calibration)
    {
        var spacingRule = calibration.HasCounts ? "last stop with half its packets" : "last stop with an RSSI; packets not counted";
        string?[][] rows =
        [
            ["Exponent", $"{calibration.Model.Exponent:0.00#}", Confidence(calibration.Fit.ExponentInterval, "0.00")],
            ["Offset", $"{calibration.Model.OffsetDb:0.000} dB", Confidence(calibration.Fit.OffsetIntervalDb, "0.0")],
            ["RMSE", $"{calibration.RmseDb:0.000} dB", "of the means that were fitted"],
            ["Leave-one-out RMSE", calibration.LeaveOneOutRmseDb?.ToString("0.00 dB", null), "at a distance the fit has not seen"],
            ["Shadowing σ", calibration.SigmaDb?.ToString("0.00 dB", null), "of samples about the model"],
            ["σ at one spot", calibration.SpotSigmaDb?.ToString("0.00 dB", null), "of samples about their mean"],
            [
                "Most loss to the ground",
                calibration.Terrain is null ? null : $"{calibration.Points.Max(point => point.GroundLossDb):0.0} dB",
                $"taken out of the samples at {calibration.Points.Count(point => point.GroundLossDb > 0)} distances",
            ],
            ["Minimum spacing", calibration.MinSpacingM?.ToString("0.0 m", null), $"model at the median, {calibration.MedianDbm:0.0} dBm"],
            ["Maximum spacing", calibration.MaxSpacingM?.ToString("0.0 m", null), spacingRule],
            [
                $"{100 * calibration.Reliability:0.###}% reliable to",
                calibration.ReliableDistanceM?.ToString("0.0 m", null),
                $"that share of samples above {calibration.Radio.SensitivityDbm} dBm",
            ],
        ];
        return new TextTable(
            $"Adjusted Lee, {calibration.MethodName}: {calibration.SampleCount} samples at {calibration.Points.Count} distances",
            ["Figure", "Value", "Basis"],
            [.. rows.Where(row => row[1] is not null).Select(row => Array.ConvertAll(row, cell => cell ?? ""))],
            NumberColumns: [1]);
    }

    public static TextTable Models(Calibration calibration) => new(
        "Models, best first",
        ["Model", "RMSE dB", "Bias dB", "Out of range"],
        [
            .. calibration.Ranking.Select(ranked =>
                new[] { ranked.Model.Title, $"{ranked.RmseDb:0.000}", ranked.BiasDb.ToString(Signed, null), ranked.OutOfRange ?? "" }),
        ],
        NumberColumns: [1, 2]);

    public static TextTable Links(IReadOnlyList<LinkCheck> links) => new(
        $"Deployed links, limit {LinkCheck.LimitPercent}%",
        ["Link", "Metres", "Mean dBm", "Model dBm", "Error %", "Received", "Verdict"],
        [
            .. links.Select(check => new[]
            {
                check.Name, $"{check.Link.DistanceM:0.00}", $"{check.MeanDbm:0.0}", $"{check.ExpectedDbm:0.0}",
                $"{check.ErrorPercent:0.000}",
                check.Link.Sent > 0 ? $"{check.Link.Received}/{check.Link.Sent}" : "", check.Passes ? "pass" : "FAIL",
            }),
        ],
        NumberColumns: [1, 2, 3, 4, 5]);

    public static TextTable Stops(Calibration calibration) => new(
        StopStep(calibration) is > 1 and var step ? $"Survey, one distance in {step}" : "Survey",
        ["Metres", "Samples", "Mean dBm", "Model dBm", "Residual dB", "Received"],
        [
            .. calibration.Stops.Where((_, index) => index % StopStep(calibration) == 0).Select(stop =>
            {
                double? meanDbm = stop.SamplesDbm.Count > 0 ? stop.MeanDbm : null;
                var expectedDbm = calibration.Model.ExpectedDbm(stop.DistanceM);
                return new[]
                {
                    $"{stop.DistanceM:0.##}", $"{stop.SamplesDbm.Count}", $"{meanDbm:0.0}", $"{expectedDbm:0.0}",
                    (meanDbm - expectedDbm)?.ToString(Signed, null) ?? "", stop.Sent > 0 ? $"{stop.Received}/{stop.Sent}" : "",
                };
            }),
        ],
        NumberColumns: [0, 1, 2, 3, 4, 5]);

    private static int StopStep(Calibration calibration) => (calibration.Stops.Count + MostStops - 1) / MostStops;

    private static string? Confidence(Interval? interval, string format) => interval is null
        ? null
        : $"{100 * LeeFit.ConfidenceLevel}% interval {interval.Min.ToString(format, null)} to {interval.Max.ToString(format, null)}";
}
