using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Ceibo.Survey.Fitting;

namespace Ceibo.Survey.Reports;

/// <summary>A survey's calibration.json, which scripts and <c>ceibo plan</c> read. What is unknown is absent.</summary>
internal static class CalibrationJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(CalibrationResult result)
    {
        var calibration = result.Calibration;
        var document = new
        {
            Method = calibration.MethodName,
            Points = calibration.Points.Count,
            Samples = calibration.SampleCount,
            calibration.Model.Exponent,
            calibration.Model.OffsetDb,
            calibration.Model.TxDbm,
            calibration.Model.FrequencyMhz,
            ExponentInterval = Round(calibration.Fit.ExponentInterval),
            OffsetIntervalDb = Round(calibration.Fit.OffsetIntervalDb),
            RmseDb = Round(calibration.RmseDb),
            LeaveOneOutRmseDb = Round(calibration.LeaveOneOutRmseDb),
            SigmaDb = Round(calibration.SigmaDb),
            SpotSigmaDb = Round(calibration.SpotSigmaDb),
            RangeM = new { Min = Round(calibration.MinSpacingM), Max = calibration.MaxSpacingM },
            Reliability = new
            {
                Percent = Round(100 * calibration.Reliability),
                calibration.Radio.SensitivityDbm,
                DistanceM = Round(calibration.ReliableDistanceM),
            },
            Terrain = calibration.Terrain is null ? null : new
            {
                File = calibration.Terrain,
                ObstructedPoints = calibration.Points.Count(point => point.GroundLossDb > 0),
                MaxLossDb = Round(calibration.Points.Max(point => point.GroundLossDb)),
            },
            Models = calibration.Ranking.ToDictionary(
                ranked => ranked.Model.Key,
                ranked => new { RmseDb = Round(ranked.RmseDb), BiasDb = Round(ranked.BiasDb), ranked.OutOfRange }),
            Validation = result.Links.Count == 0 ? null : new
            {
                Passed = result.Links.All(link => link.Passes),
                RmseDb = Round(result.LinksRmseDb),
                Links = result.Links.Select(Describe),
            },
            result.Warnings,
        };
        return Serialize(document);
    }

    public static string Serialize(object document) => JsonSerializer.Serialize(document, Options) + "\n";

    public static JsonObject ToObject(object document) => JsonSerializer.SerializeToNode(document, Options)!.AsObject();

    private static object Describe(LinkCheck check) => new
    {
        check.Name,
        check.Link.DistanceM,
        RssiDbm = Round(check.MeanDbm),
        ExpectedDbm = Round(check.ExpectedDbm),
        DeviationDb = Round(check.DeviationDb),
        ErrorPercent = Round(check.ErrorPercent),
        SuccessPercent = Round(100 * check.Link.Delivery),
        Passed = check.Passes,
    };

    // Adding zero turns -0 into 0.
    public static double? Round(double? value) => value is { } known ? Math.Round(known, 6) + 0.0 : null;

    public static object? Round(Interval? interval) =>
        interval is null ? null : new { Min = Round(interval.Min), Max = Round(interval.Max) };
}
