using Ceibo.Emulator;

namespace Ceibo.Tests.Emulator;

[TestClass]
public sealed class WeatherTests
{
    private const int MinutesPerDay = 1440;

    [TestMethod]
    public void Slow_fading_has_its_sigma_and_its_memory_and_grows_with_the_wind()
    {
        var mesh = Quiet(new MeshOptions { SlowFadingSigmaDb = 6 });
        var link = mesh.Link(mesh.Nodes[1], mesh.Nodes[2]);
        var other = mesh.Link(mesh.Nodes[1], mesh.Nodes[3]);
        var series = Minutes(
            mesh, 90, () => (Db: link.WeatherDb, Back: link.Reverse.WeatherDb, Other: other.WeatherDb, mesh.Weather.WindMps));
        double variance = series.Average(at => at.Db * at.Db);

        Assert.AreEqual(6, Math.Sqrt(variance), 0.2);
        Assert.AreEqual(1 / Math.E, series.Zip(series.Skip(10), (a, b) => a.Db * b.Db).Average() / variance, 0.04);
        Assert.AreEqual(0, series.Average(at => at.Db * at.Other) / variance, 0.04);
        Assert.IsTrue(series.TrueForAll(at => at.Db == at.Back));
        Assert.AreEqual(5.2, Math.Sqrt(series.Where(at => at.WindMps < 3).Average(at => at.Db * at.Db)), 0.4);
        Assert.AreEqual(7.3, Math.Sqrt(series.Where(at => at.WindMps > 9).Average(at => at.Db * at.Db)), 0.6);
    }

    [TestMethod]
    public void Showers_come_at_their_rate_and_weaken_every_link()
    {
        var mesh = Quiet(new MeshOptions { ShowersPerDay = 0.5 });
        var link = mesh.Link(mesh.Nodes[1], mesh.Nodes[2]);
        var series = Minutes(mesh, 90, () => (mesh.Weather.WetDb, link.WeatherDb));

        Assert.AreEqual(42, series.Zip(series.Skip(1)).Count(pair => pair.First.WetDb < 1 && pair.Second.WetDb >= 1), 14);
        Assert.AreEqual(8, series.Max(at => at.WetDb), 0.1);
        Assert.IsTrue(series.TrueForAll(at => -at.WeatherDb >= 0.7 * at.WetDb && -at.WeatherDb <= 1.3 * at.WetDb));
    }

    private static EmulatedMesh Quiet(MeshOptions options) => new(Scenarios.Study() with { SampleIntervalMs = 0 }, 1, options);

    private static List<T> Minutes<T>(EmulatedMesh mesh, int days, Func<T> read)
    {
        return [.. Enumerable.Range(1, days * MinutesPerDay).Select(minute =>
        {
            mesh.AdvanceTo(minute * 60_000L);
            return read();
        })];
    }
}
