using Ceibo.Propagation;

namespace Ceibo.Planning.Audit;

/// <summary>What a second model, that of the wet season, makes of a layout's links.</summary>
/// <param name="Failing">The links that will not last, with their figures under that model, weakest first.</param>
/// <param name="CutOff">The devices that then have no route within the hop limit.</param>
/// <param name="LeastDbm">What a link must keep.</param>
/// <param name="LastingM">The longest link on flat ground that keeps it.</param>
internal sealed record WetSeason(IReadOnlyList<AuditedLink> Failing, IReadOnlyList<int> CutOff, double LeastDbm, double LastingM)
{
    /// <summary>
    /// A link lasts if its margin is still as large as the site's scatter. One that was planned with less
    /// lasts if it stays as strong as the longest link allowed is now.
    /// </summary>
    public static WetSeason Of(IReadOnlyList<Device> devices, List<AuditedLink> links, int?[] hops, RadioLimits limits, LeeModel wet)
    {
        var leastDbm = Math.Min(
            limits.Model.ExpectedDbm(limits.LinkMaxM), limits.SensitivityDbm + (limits.SigmaDb ?? RadioLimits.StudySigmaDb));
        var byOutcome = links
            .Select(link => (Link: link, Dbm: wet.ExpectedDbm(Math.Max(link.DistanceM, LinkJudge.ClosestModelledM)) - link.LossDb))
            .ToLookup(pair => pair.Dbm >= leastDbm);
        var wetHops = new Routes(devices, byOutcome[true].Select(pair => pair.Link)).Hops;
        return new WetSeason(
            [
                .. byOutcome[false].OrderBy(pair => pair.Dbm)
                    .Select(pair =>
                        pair.Link with { ExpectedDbm = pair.Dbm, MarginDb = pair.Dbm - limits.SensitivityDbm, IsUsable = false }),
            ],
            [
                .. Enumerable.Range(0, devices.Count)
                .Where(device => hops[device] <= RadioLimits.MaxHops && !(wetHops[device] <= RadioLimits.MaxHops)),
            ],
            leastDbm,
            wet.DistanceM(leastDbm));
    }
}
