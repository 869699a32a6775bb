using Ceibo.Common;

namespace Ceibo.Planning.Input;

/// <summary>The limits that the user asked for. An option beats the calibration, which beats what a file recorded.</summary>
internal sealed record LimitChoice(string? CalibrationPath = null, double? LinkMaxM = null, double? ReachM = null)
{
    public RadioLimits Over(RadioLimits recorded)
    {
        var limits = CalibrationPath is null ? recorded : ReadCalibration(CalibrationPath);
        var linkMaxM = InRange(LinkMaxM ?? limits.LinkMaxM, "The longest link");

        // A sensor talks to a device over the same kind of link, unless the user says otherwise.
        var reachFollowsLink = limits.ReachM == limits.LinkMaxM;
        return limits with
        {
            LinkMaxM = linkMaxM,
            ReachM = InRange(ReachM ?? (reachFollowsLink ? linkMaxM : limits.ReachM), "The reach"),
            SpacingM = CalibrationPath is null ? limits.SpacingM * linkMaxM / limits.LinkMaxM : limits.SpacingM,
        };
    }

    private static double InRange(double metres, string what) => metres is >= RadioLimits.ShortestM and <= RadioLimits.LongestM
        ? metres
        : throw new InputException($"{what} must be from {RadioLimits.ShortestM} to {RadioLimits.LongestM} metres, not {metres}.");

    private RadioLimits ReadCalibration(string path)
    {
        var text = TextFile.Read(path);
        var root = text.Contains('{') ? JsonInput.Parse(text, path) : default;
        if (root.Member("exponent") is null || root.Member("offset_db") is null)
        {
            throw new InputException($"{path} is not a calibration. Make one with: ceibo calibrate SURVEY --out DIR");
        }

        var range = root.Member("range_m") ?? default;
        var linkMaxM = range.Number("max", path) ?? LinkMaxM
            ?? throw new InputException($"{path} has no usable range (range_m.max). Give --link-max, or survey again.");
        return new RadioLimits
        {
            LinkMaxM = linkMaxM,
            ReachM = linkMaxM,
            SpacingM = range.Number("min", path) ?? 0,
            Model = ModelJson.Read(root, path),
            SensitivityDbm = root.Member("reliability")?.Number("sensitivity_dbm", path) ?? new RadioLimits().SensitivityDbm,
            SigmaDb = root.Number("sigma_db", path),
        };
    }
}
