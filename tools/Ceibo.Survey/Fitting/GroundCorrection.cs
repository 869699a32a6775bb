using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Reading;
using Ceibo.Terrain;
using MathNet.Numerics.LinearRegression;

namespace Ceibo.Survey.Fitting;

/// <summary>
/// Takes the ground's loss out of a survey. Otherwise a hill is counted twice: once in the fitted exponent,
/// and again when the planner subtracts each link's own loss.
/// </summary>
internal sealed class GroundCorrection(TerrainChoice terrain, double wavelengthM)
{
    // In dB². With no evidence either way, it leaves the recommendation's own loss standing.
    private const double PriorWeight = 1;
    private const int MostRows = 200_000;

    /// <summary>
    /// Adding back more than a hill really took would make the model too hopeful. So the worst knife edge's loss is
    /// added back in full, and of the Bullington method's further loss only the share that the samples bear out.
    /// </summary>
    public SurveyData OfSurvey(SurveyData survey) => Apply(survey, SupportedShare);

    /// <summary>Deployed links are judged by the whole loss, which is what the plan and the gateway expect of them.</summary>
    public SurveyData OfLinks(SurveyData links) => links.Rows.Any(row => row.Ends is not null)
        ? Apply(links, _ => 1)
        : links with { Warnings = [.. links.Warnings, "The deployed links have no positions, and were taken as on flat ground."] };

    /// <summary>A least-squares slope, once the trend with distance is taken out of both the power and the further loss.</summary>
    private static double SupportedShare(List<Sightline> paths)
    {
        var heard = paths.Where(path => path.Stop.SamplesDbm.Count > 0).GroupBy(path => (path.Stop.DistanceM, path.EdgeDb)).ToList();
        double[] logs = [.. heard.Select(spot => Math.Log10(spot.Key.DistanceM))];
        if (logs.Distinct().Count() < 3)
        {
            return 1;
        }

        var power = Detrended([.. heard.Select(spot => spot.SelectMany(path => path.Stop.SamplesDbm).Average() + spot.Key.EdgeDb)]);
        var further = Detrended([.. heard.Select(spot => spot.First().FurtherDb)]);
        var share = (PriorWeight - further.Zip(power, (x, y) => x * y).Sum()) / (PriorWeight + further.Sum(x => x * x));
        return Math.Clamp(share, 0, 1);

        double[] Detrended(double[] values)
        {
            var (intercept, slope) = SimpleRegression.Fit(logs, values);
            return [.. values.Zip(logs, (value, log) => value - intercept - (slope * log))];
        }
    }

    private SurveyData Apply(SurveyData survey, Func<List<Sightline>, double> shareOfFurtherLoss)
    {
        if (survey.Rows.Count > MostRows)
        {
            throw new InputException($"The table has {survey.Rows.Count:N0} rows, and the limit with --terrain is {MostRows:N0}.");
        }

        List<GeoPoint> places = [.. survey.Rows.SelectMany(row => row.Ends is var (from, to) ? new[] { from, to } : [])];
        if (places.Count == 0)
        {
            throw new InputException(
                "--terrain needs to know where each stop was, and this table has only distances. "
                + "Add lat and lon columns, and give the fixed radio's position with --coordinator=LAT,LON.");
        }

        var ground = new Ground(TerrainFile.Read(terrain.Path, places), terrain.AntennaM ?? Ground.DefaultAntennaM);
        var paths = survey.Rows.Select(row => Trace(row, ground)).ToList();
        var share = shareOfFurtherLoss(paths);
        var unplaced = survey.Rows.Count(row => row.Ends is null);
        string[] doubt = unplaced == 0 ? [] : [$"Rows without a position were taken as on flat ground: {unplaced}."];
        return survey with
        {
            Rows = [.. paths.Select(path => path.OnFlatGround(share))],
            Warnings = [.. survey.Warnings, .. ground.Relief.Notes, .. doubt],
            Terrain = Path.GetFileName(terrain.Path),
        };
    }

    private Sightline Trace(Stop stop, Ground ground)
    {
        if (stop.Ends is not var (from, to))
        {
            return new Sightline(stop, 0, 0);
        }

        var relief = ground.Relief;
        var obstruction = relief.Between(relief.At(from), relief.At(to), stop.DistanceM, ground.AntennaM, wavelengthM);
        if (!obstruction.IsKnown)
        {
            throw ground.Void($"on the way to the stop at {stop.DistanceM:0.##} m");
        }

        var edgeDb = Diffraction.KnifeEdgeDb(obstruction.EdgeNu);
        return new Sightline(stop, edgeDb, obstruction.LossDb(stop.DistanceM) - edgeDb);
    }

    private sealed record Sightline(Stop Stop, double EdgeDb, double FurtherDb)
    {
        public Stop OnFlatGround(double share)
        {
            var lossDb = EdgeDb + (share * FurtherDb);
            return lossDb == 0 ? Stop : Stop with { SamplesDbm = [.. Stop.SamplesDbm.Select(dbm => dbm + lossDb)], GroundLossDb = lossDb };
        }
    }
}
