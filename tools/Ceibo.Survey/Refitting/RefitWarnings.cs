using Ceibo.Survey.Fitting;
using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace Ceibo.Survey.Refitting;

/// <summary>The reasons to doubt a refit.</summary>
internal static class RefitWarnings
{
    private const double NotableDb = 2;
    private const double NotableErrors = 3;

    // Steady routes use about one link for each node.
    private const double MostLinksPerNode = 2.5;

    public static List<string> Of(Refit refit) =>
        [
            .. Exponent(refit), .. Churn(refit), .. Gaps(refit), .. Radios(refit), .. Inferred(refit), .. Terrain(refit),
            .. refit.TerrainNotes,
        ];

    private static IEnumerable<string> Exponent(Refit refit)
    {
        if (!refit.IsExponentSettled)
        {
            yield return $"These links do not settle the exponent: it may be {refit.Exponent.HalfWidth:0.0} higher or lower. "
                + "Hold it at the survey's value with --exponent, which refits the offset alone.";
        }

        if (refit.IsNearSensitivity)
        {
            yield return "The links in use are near the sensitivity, where the exponent comes out too low, often by more than its "
                + $"interval. Trust the model only near {refit.ReferenceM:0} m, or hold --exponent at a drier period's value.";
        }

        if (!refit.IsExponentPlausible)
        {
            yield return $"An exponent of {refit.Model.Exponent:0.00} is implausible: outdoor sites lie between "
                + $"{SurveyWarnings.LeastPlausibleExponent} and {SurveyWarnings.MostPlausibleExponent}. Check the nodes' positions.";
        }
    }

    private static IEnumerable<string> Churn(Refit refit)
    {
        var nodes = refit.Measured.SelectMany(pair => new[] { pair.One.Id, pair.Other.Id }).Distinct().Count();
        if (refit.Measured.Count > MostLinksPerNode * nodes)
        {
            yield return $"The routes changed often: {nodes} nodes used {refit.Measured.Count} links. If wind is the cause, the mesh "
                + "measured each link at its best moments, and the model is more hopeful than its intervals allow. Choose calmer days.";
        }
    }

    private static IEnumerable<string> Gaps(Refit refit)
    {
        if (refit.Pairs.Count(pair => pair.LeastLqi is null) is > 0 and var untabled)
        {
            yield return $"Pairs with no neighbour table at either end: {untabled}. They are corrected for the sensitivity, "
                + "but not for the mesh's choice of its better links, so the model may be too hopeful.";
        }

        if (refit.Links.Count(link => link is { MeanDbm: not null, DistanceM: null }) is > 0 and var unplaced)
        {
            yield return $"Measured links that have no distance, and were left out: {unplaced}. Give their nodes lat and lon.";
        }
    }

    private static IEnumerable<string> Radios(Refit refit)
    {
        var sensitivities = refit.Links.Where(Refit.IsUsable).Select(link => link.SensitivityDbm).ToList();
        if (sensitivities.Max() - sensitivities.Min() > NotableDb)
        {
            yield return $"The radios' sensitivities run from {sensitivities.Min():0} to {sensitivities.Max():0} dBm, "
                + "but the fit takes all radios to be of one kind. If the gateways differ, fit each with --gateway.";
        }
    }

    /// <summary>The coordinator's links are measured in both ways, which shows whether the inference holds.</summary>
    private static IEnumerable<string> Inferred(Refit refit)
    {
        var measured = refit.Links.Where(link => link.MeanDbm is not null && Refit.IsUsable(link)).ToLookup(link => link.IsInferred);
        double[] excess = [.. measured[true].Join(
            measured[false],
            inferred => (inferred.From.Id, inferred.To.Id),
            direct => (direct.To.Id, direct.From.Id),
            (inferred, direct) => inferred.MeanDbm!.Value - direct.MeanDbm!.Value)];
        var (meanDb, sigmaDb) = excess.MeanStandardDeviation();
        if (refit.Settings.UsesInferred && Math.Abs(meanDb) > Math.Max(NotableDb, NotableErrors * sigmaDb / Math.Sqrt(excess.Length)))
        {
            yield return $"Inferred RSSI is {meanDb:+0.0;-0.0} dB from the coordinator's own readings of the same {excess.Length} links. "
                + "Unless the radios differ in power, leave it out with --no-inferred.";
        }
    }

    /// <summary>On flat ground, all that one gateway expects lies on one line.</summary>
    private static IEnumerable<string> Terrain(Refit refit)
    {
        var expected = refit.Links.Where(link => link.ExpectedDbm is not null && Refit.IsUsable(link))
            .Select(link => (Decades: Math.Log10(link.DistanceM!.Value), Dbm: link.ExpectedDbm!.Value)).ToList();
        if (refit.Settings.Terrain is null && expected.Count > 2 && SimpleRegression.Fit(expected) is var (intercept, slope)
            && expected.Exists(link => intercept + (slope * link.Decades) - link.Dbm > NotableDb))
        {
            yield return "The gateway expects some links to be weaker than others of their length. If that is loss to the ground, "
                + "give --terrain, or a plan on terrain will count the hills twice.";
        }
    }
}
