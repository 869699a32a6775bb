using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Fitting;
using Ceibo.Terrain;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace Ceibo.Survey.Refitting;

/// <summary>The adjusted Lee model of flat ground, fitted to what a running mesh reported in one period.</summary>
internal sealed class Refit
{
    /// <summary>An exponent less sure than this is no better than a guess between open ground and dense forest.</summary>
    public const double WidestHalfInterval = 1;

    private const int FewestMeasured = 3;
    private const double ClosestM = 1;
    private const double LeastMarginSigmas = 1.5;

    private readonly Optimum optimum;

    /// <param name="name">The period, for messages.</param>
    public Refit(string name, IReadOnlyList<MeshLink> links, RefitSettings settings)
    {
        (Name, Settings, Links) = (name, settings, links);
        var pairs = NodePair.Of([.. links.Where(IsUsable)
            .Select(link => link.IsInferred && !settings.UsesInferred ? link with { MeanDbm = null } : link)]);
        var measured = pairs.Count(pair => pair.HasUsableRssi);
        if (measured < FewestMeasured)
        {
            throw new InputException(
                $"Too few links in {name}: a refit needs a usable RSSI and a distance for {FewestMeasured} pairs of routers, "
                + $"and there are {measured}. Choose a longer period, and give the nodes lat and lon in the gateway's config.");
        }

        if (settings.Terrain is { } terrain)
        {
            List<GeoPoint> places = [.. pairs.SelectMany(pair => new[] { pair.One, pair.Other }).DistinctBy(node => node.Id)
                .Select(node => node.Position).OfType<GeoPoint>()];
            var ground = places.Count > 0
                ? new Ground(TerrainFile.Read(terrain.Path, places), terrain.AntennaM ?? Ground.DefaultAntennaM)
                : throw new InputException("--terrain needs the nodes' positions, and the history has none.");
            pairs = [.. pairs.Select(pair => pair.Over(ground, settings.Radio.Lee(0, 0).WavelengthM))];
            TerrainNotes = [.. ground.Relief.Notes];
        }

        Pairs = pairs;
        Measured = [.. pairs.Where(pair => pair.MeanDbm is not null)];
        ReferenceM = Measured.Select(pair => pair.DistanceM).Median();
        double[] reported = [.. links.Select(link => link.SensitivityDbm).OfType<double>()];
        SensitivityDbm = settings.SensitivityDbm ?? (reported.Length > 0 ? Math.Round(reported.Median()) : settings.Radio.SensitivityDbm);

        var likelihood = new MeshLikelihood(pairs, ReferenceM, SensitivityDbm, settings);
        optimum = Optimum.Find(likelihood.Costs, likelihood.Priors)
            ?? throw new FailureException(
                $"No model fits the links of {name}. Check the nodes' positions, choose a longer period, or hold --exponent.");
        Exponent = Combine(level: 0, exponent: 1);
        var exponent = settings.Exponent ?? Math.Round(Exponent.Value, 5);
        var offsetDb = optimum.Parameters[MeshLikelihood.Level] - settings.Radio.Lee(exponent, 0).ExpectedDbm(ReferenceM);
        Model = settings.Radio.Lee(exponent, Math.Round(offsetDb, 3));
    }

    public string Name { get; }

    public RefitSettings Settings { get; }

    /// <summary>Everything that was given, used or not.</summary>
    public IReadOnlyList<MeshLink> Links { get; }

    public IReadOnlyList<NodePair> Pairs { get; }

    /// <summary>The pairs that have an RSSI.</summary>
    public IReadOnlyList<NodePair> Measured { get; }

    public IReadOnlyList<string> TerrainNotes { get; } = [];

    /// <summary>The median length of the measured links, near which the model is surest.</summary>
    public double ReferenceM { get; }

    public double SensitivityDbm { get; }

    public LeeModel Model { get; }

    public Estimate Exponent { get; }

    public bool IsExponentPlausible =>
        Model.Exponent is >= SurveyWarnings.LeastPlausibleExponent and <= SurveyWarnings.MostPlausibleExponent;

    public bool IsExponentSettled => Exponent.HalfWidth <= WidestHalfInterval;

    /// <summary>The typical link loses so many packets that its RSSI hardly follows its power, and the exponent comes out low.</summary>
    public bool IsNearSensitivity =>
        Settings.Exponent is null && Model.ExpectedDbm(ReferenceM) - SensitivityDbm < LeastMarginSigmas * Settings.FadingDb;

    /// <summary>The scatter of links' means about the model.</summary>
    public double LinkSigmaDb => Math.Exp(optimum.Parameters[MeshLikelihood.LogShadowing]);

    /// <summary>The scatter of packets about the model, as a survey would find it.</summary>
    public double SigmaDb => double.Hypot(LinkSigmaDb, Settings.FadingDb);

    public double? ReliableM =>
        IsExponentPlausible ? Model.DistanceM(SensitivityDbm + (Normal.InvCDF(0, 1, Settings.Reliability) * SigmaDb)) : null;

    /// <summary>Where the margin is as large as the scatter, but no further than a link that carried traffic.</summary>
    public double? LongestLinkM =>
        IsExponentPlausible
            ? Math.Round(Math.Min(Model.DistanceM(SensitivityDbm + SigmaDb), Measured.Max(pair => pair.DistanceM)), 1)
            : null;

    /// <summary>What least squares makes of the measured links alone; null when they are all of one length.</summary>
    public (double Exponent, double ReferenceDbm)? Plain
    {
        get
        {
            double[] decades = [.. Measured.Select(pair => Math.Log10(pair.DistanceM / ReferenceM))];
            var (referenceDbm, slope) = SimpleRegression.Fit(
                decades, [.. Measured.Select(pair => pair.MeanDbm!.Value + pair.EdgeDb + pair.FurtherDb)]);
            return double.IsFinite(slope) ? (-slope / 10, referenceDbm) : null;
        }
    }

    /// <summary>An end device hears only the parent that it chose, so its silence towards the others means nothing.</summary>
    public static bool IsUsable(MeshLink link) => link is { From.IsEndDevice: false, To.IsEndDevice: false, DistanceM: >= ClosestM };

    /// <summary>The mean power at a distance.</summary>
    public Estimate PowerDbm(double distanceM) => Combine(level: 1, exponent: -10 * Math.Log10(distanceM / ReferenceM));

    /// <summary>
    /// A weighted sum of the two parameters. Links that share a node share its antenna and its trees, so the variance is
    /// also worked out with their influences added up by node, and the larger stands.
    /// </summary>
    private Estimate Combine(double level, double exponent)
    {
        var weights = CreateVector.Dense<double>(optimum.Parameters.Length);
        (weights[MeshLikelihood.Level], weights[MeshLikelihood.Exponent]) = (level, exponent);
        var influences = optimum.Influences * weights;
        var ofPairs = Pairs.Zip(influences, (pair, influence) => (pair.Key, Influence: influence)).ToList();

        // No node is paired with itself, so such keys are free for the priors.
        var ofPriors = influences.Skip(Pairs.Count)
            .Select((influence, prior) => (Key: ((long)prior, (long)prior), Influence: influence))
            .ToList();
        var byNode = ofPairs.SelectMany(own => new[] { (Node: own.Key.Item1, own.Influence), (Node: own.Key.Item2, own.Influence) })
            .GroupBy(end => end.Node, end => end.Influence).Sum(node => Math.Pow(node.Sum(), 2));
        var clustered = byNode - ofPairs.Sum(own => own.Influence * own.Influence) + ofPriors.Sum(own => own.Influence * own.Influence);
        return new Estimate(
            weights * CreateVector.Dense(optimum.Parameters),
            Math.Max(weights * optimum.Covariance * weights, clustered),
            Pairs.Count(pair => pair.HasUsableRssi) - (Settings.Exponent is null ? 2 : 1),
            ofPairs.Concat(ofPriors).ToDictionary(own => own.Key, own => own.Influence));
    }
}
