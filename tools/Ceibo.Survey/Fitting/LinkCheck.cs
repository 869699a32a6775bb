using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Reading;

namespace Ceibo.Survey.Fitting;

/// <summary>A deployed link against the model, by the study's acceptance test. A link that gave no RSSI fails.</summary>
internal sealed record LinkCheck(Stop Link, double ExpectedDbm)
{
    public const double LimitPercent = 10;

    private const int MostLinks = 20_000;

    public string Name => Link.Name.Length > 0 ? Link.Name : $"{Link.DistanceM:0.##} m";

    public double? MeanDbm => Link.SamplesDbm.Count > 0 ? Link.MeanDbm - Link.GroundLossDb : null;

    public double? DeviationDb => MeanDbm - ExpectedDbm;

    public double? ErrorPercent => MeanDbm is { } meanDbm ? LeeModel.ErrorPercent(meanDbm, ExpectedDbm) : null;

    public bool Passes => ErrorPercent <= LimitPercent;

    public static List<LinkCheck> All(SurveyData links, LeeModel model) =>
        links.Rows.DistinctBy(row => (row.Name, row.DistanceM)).Skip(MostLinks).Any()
            ? throw new InputException($"The deployed links are over the limit of {MostLinks:N0}.")
            : links.ByLink().ConvertAll(link => new LinkCheck(link, model.ExpectedDbm(link.DistanceM) - link.GroundLossDb));
}
