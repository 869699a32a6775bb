using System.Text;
using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Fitting;
using Ceibo.Survey.Reading;
using Ceibo.Terrain;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Calibrate;

/// <summary>A walk east over a low rise, in a forest whose true model is the study's.</summary>
[TestClass]
public sealed class HillSurveyTests : IDisposable
{
    private static readonly LeeModel Forest = new();

    private readonly TempFolder folder = new();

    private GroundCorrection Correction => new(new TerrainChoice(folder.Write("rise.asc", Hills.Grid(Rise, 120))), Forest.WavelengthM);

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow(true, DisplayName = "the rise acts as a knife edge")]
    [DataRow(false, DisplayName = "the rise costs the whole Bullington loss")]
    public void A_rise_is_not_counted_in_the_exponent(bool isSharp)
    {
        var survey = Walk(isSharp);

        Assert.IsGreaterThan(3.4, Surveys.Calibrate(survey).Model.Exponent);
        Assert.AreEqual(Forest.Exponent, Surveys.Calibrate(Correction.OfSurvey(survey)).Model.Exponent, 0.02);
    }

    [TestMethod]
    public void A_link_behind_the_rise_is_expected_to_be_that_much_weaker()
    {
        var last = LinkCheck.All(Correction.OfLinks(Walk(isSharp: false)), Forest)[^1];

        Assert.IsLessThan(Forest.ExpectedDbm(last.Link.DistanceM) - 15, last.ExpectedDbm);
        Assert.AreEqual(0, last.DeviationDb!.Value, 0.05);
    }

    [TestMethod]
    public void A_survey_without_positions_is_refused()
    {
        Assert.Contains("Add lat and lon", Assert.ThrowsExactly<InputException>(() => Correction.OfSurvey(Surveys.Study)).Message);
    }

    private static double Rise(double eastM, double northM) => 100 + Math.Max(0, 3 - (Math.Abs(eastM - 40) / 5));

    private static SurveyData Walk(bool isSharp)
    {
        var ground = Hills.Ground(Rise, 120);
        var rows = Enumerable.Range(1, 16).Select(step => step * 5).Select(distanceM =>
        {
            var stop = Sites.At(distanceM, 0);
            var obstruction = ground.Between(ground.Relief.At(Sites.Origin), ground.Relief.At(stop), distanceM, Forest);
            var lossDb = isSharp ? Diffraction.KnifeEdgeDb(obstruction.EdgeNu) : obstruction.LossDb(distanceM);
            return $"{distanceM},{stop.Lat:0.########},{stop.Lon:0.########},{Forest.ExpectedDbm(distanceM) - lossDb:0.00}\n";
        });
        var bytes = Encoding.UTF8.GetBytes($"distance_m,lat,lon,rssi_dbm\n{string.Concat(rows)}");
        return SurveyFile.Parse("walk.csv", bytes, Sites.Origin, withEnds: true);
    }
}
