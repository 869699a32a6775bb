using Ceibo.Propagation;
using Ceibo.Terrain;
using Ceibo.TestSupport;
using MathNet.Numerics;

namespace Ceibo.Tools.Tests.Terrain;

[TestClass]
public sealed class DiffractionTests
{
    private const double WavelengthM = 0.125;

    [TestMethod]
    [DataRow(-1, 0)]
    [DataRow(-0.5, 1.9)]
    [DataRow(0, 6.0)]
    [DataRow(1, 13.9)]
    [DataRow(2.4, 20.6)]
    [DataRow(3, 22.5)]
    public void A_knife_edge_loses_what_the_recommendation_s_curve_gives(double nu, double lossDb)
    {
        Assert.AreEqual(lossDb, Diffraction.KnifeEdgeDb(nu), 0.1);
    }

    [TestMethod]
    public void The_approximation_keeps_to_the_exact_loss_from_the_Fresnel_integrals()
    {
        for (var nu = -0.7; nu < 5; nu += 0.1)
        {
            var c = Integrate.GaussLegendre(s => Math.Cos(Math.PI * s * s / 2), 0, nu);
            var s = Integrate.GaussLegendre(s => Math.Sin(Math.PI * s * s / 2), 0, nu);

            Assert.AreEqual(-20 * Math.Log10(double.Hypot(1 - c - s, c - s) / 2), Diffraction.KnifeEdgeDb(nu), 0.15, $"ν = {nu}");
        }
    }

    [TestMethod]
    public void A_sharp_crest_is_found_at_its_full_height()
    {
        // The crest stands 8 m above the line of sight, 40 m from one end and 33 m from the other.
        var obstruction = Between(Hills.Ground(Hills.Ridge, 100), Sites.Origin, Sites.At(73, 0));

        Assert.AreEqual(8 * Math.Sqrt(2 / WavelengthM * ((1 / 40.0) + (1 / 33.0))), obstruction.EdgeNu, 0.002);
        Assert.AreEqual(obstruction.EdgeNu, obstruction.Nu, 1e-6);
        Assert.AreEqual(30.38 + 9.94, obstruction.LossDb(73), 0.02);
    }

    [TestMethod]
    public void An_even_slope_costs_nothing()
    {
        var slope = Hills.Ground((east, north) => 100 + (0.5 * east) - (0.2 * north), 100);

        Assert.AreEqual(0, Between(slope, Sites.At(-31, 7), Sites.At(38, 33)).LossDb(74));
    }

    [TestMethod]
    public void Any_profile_loses_what_the_Bullington_equations_give_and_never_less_than_its_worst_edge()
    {
        var random = new Random(1);
        var ground = Hills.Ground((east, north) => Hills.Crater(east, north) + random.NextDouble(), 250);
        var (clear, blocked) = (0, 0);
        for (var trial = 0; trial < 400; trial++)
        {
            var (east, north) = (random.Next(-150, 150), random.Next(-150, 150));
            var (from, to) = (Sites.At(east, north), Sites.At(east + random.Next(-90, 90) + 0.5, north + (trial % 9 * 10)));
            var lossDb = Between(ground, from, to).LossDb(from.DistanceM(to));
            var (edgeDb, bullingtonDb) = AsPrinted(ground, from, to);

            Assert.IsGreaterThanOrEqualTo(edgeDb, lossDb, $"Trial {trial}");
            Assert.AreEqual(bullingtonDb, lossDb, 0.5, $"Trial {trial}");
            Assert.AreEqual(lossDb, Between(ground, to, from).LossDb(from.DistanceM(to)), 1e-9, "The way back");
            (clear, blocked) = (clear + (lossDb == 0 ? 1 : 0), blocked + (lossDb > 20 ? 1 : 0));
        }

        Assert.IsGreaterThan(50, Math.Min(clear, blocked));
    }

    [TestMethod]
    public void A_path_over_a_void_has_no_known_loss()
    {
        var ground = Hills.Ground((east, north) => east == 30 && north == 0 ? double.NaN : 100, 100);

        Assert.IsFalse(Between(ground, Sites.Origin, Sites.At(70, 3)).IsKnown);
        Assert.IsTrue(Between(ground, Sites.Origin, Sites.At(-70, 3)).IsKnown);
    }

    private static Obstruction Between(Ground ground, GeoPoint from, GeoPoint to) =>
        ground.Between(ground.Relief.At(from), ground.Relief.At(to), from.DistanceM(to), new LeeModel());

    /// <summary>The Bullington part of ITU-R P.526, section 4.5.1, in its own symbols and units, on 2,000 even steps.</summary>
    private static (double EdgeDb, double BullingtonDb) AsPrinted(Ground ground, GeoPoint from, GeoPoint to)
    {
        const double Ce = 1 / 8494.7;
        var d = from.DistanceM(to) / 1000;
        double Height(double share) =>
            ground.Relief.At(new GeoPoint(double.Lerp(from.Lat, to.Lat, share), double.Lerp(from.Lon, to.Lon, share))).HeightM;
        var (hts, hrs) = (Height(0) + ground.AntennaM, Height(1) + ground.AntennaM);
        var profile = Enumerable.Range(1, 1999).Select(step => step * d / 2000)
            .Select(di => (D: di, H: Height(di / d) + (500 * Ce * di * (d - di)))).ToList();
        double Nu(double di, double hi) =>
            (hi - (((hts * (d - di)) + (hrs * di)) / d)) * Math.Sqrt(0.002 * d / (WavelengthM * di * (d - di)));

        var edgeDb = Diffraction.KnifeEdgeDb(profile.Max(point => Nu(point.D, point.H)));
        var stim = profile.Max(point => (point.H - hts) / point.D);
        var srim = profile.Max(point => (point.H - hrs) / (d - point.D));
        var db = (hrs - hts + (srim * d)) / (stim + srim);
        var luc = stim < (hrs - hts) / d ? edgeDb : Diffraction.KnifeEdgeDb(Nu(db, hts + (stim * db)));
        return (edgeDb, luc + ((1 - Math.Exp(-luc / 6)) * (10 + (0.02 * d))));
    }
}
