using Ceibo.Survey.Fitting;
using Ceibo.Survey.Reading;
using MathNet.Numerics.Statistics;

namespace Ceibo.Survey.Reports;

/// <summary>A calibration with the deployed links, if any were given: what every form of output shows.</summary>
internal sealed class CalibrationResult(string surveyName, Calibration calibration, SurveyData? links = null)
{
    public string SurveyName => surveyName;

    public Calibration Calibration => calibration;

    public IReadOnlyList<LinkCheck> Links { get; } = links is null ? [] : LinkCheck.All(links, calibration.Model);

    public IReadOnlyList<string> Warnings { get; } = [.. calibration.Warnings, .. links?.Warnings ?? []];

    public double? LinksRmseDb =>
        Links.Select(link => link.DeviationDb).OfType<double>().ToList() is [_, ..] deviations ? deviations.RootMeanSquare() : null;
}
