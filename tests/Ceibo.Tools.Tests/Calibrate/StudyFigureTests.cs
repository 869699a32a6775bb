using Ceibo.Survey.Fitting;
using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;
using Ceibo.Survey.Reports;

namespace Ceibo.Tools.Tests.Calibrate;

/// <summary>The study's published figures, each derived again from its raw samples.</summary>
[TestClass]
public sealed class StudyFigureTests
{
    private const double SixDecimals = 1e-6;

    private static readonly Calibration Published = Surveys.Calibrate(Surveys.Study, FitMethod.Published);
    private static readonly Calibration LeastSquares = Surveys.Calibrate(Surveys.Study);

    [TestMethod]
    [DataRow("lee", -51.025397, -74.547222, 13.323917)]
    [DataRow("weissberger", -50.910508, -93.142941, 5.161434)]
    [DataRow("early_itu", -53.451342, -99.097763, 6.206672)]
    [DataRow("cost235", -70.127566, -116.238073, 21.659612)]
    [DataRow("itu_p833", -50.432146, -93.851299, 5.543210)]
    [DataRow("lee_adjusted", -58.845762, -89.188917, 3.813023)]
    public void Each_tabulated_model_gives_the_published_powers_and_error(string key, double at5Dbm, double at75Dbm, double rmseDb)
    {
        var ranked = Published.Ranking.Single(candidate => candidate.Model.Key == key);

        Assert.AreEqual(at5Dbm, ranked.Model.ExpectedDbm(5), SixDecimals);
        Assert.AreEqual(at75Dbm, ranked.Model.ExpectedDbm(75), SixDecimals);
        Assert.AreEqual(rmseDb, ranked.RmseDb, SixDecimals);
    }

    // The study gives only the formulas of these. The values were worked out from them separately.
    [TestMethod]
    [DataRow("free_space", 2400, -60.066597)]
    [DataRow("gradient", 2400, -67.612571)]
    [DataRow("cost235_out_of_leaf", 2400, -85.148148)]
    [DataRow("itu_p833_low_receiver", 2400, -69.309780)]
    [DataRow("itu_p833_stand", 900, -61.547222)]
    [DataRow("itu_p833_stand_in_leaf", 5800, -109.345889)]
    [DataRow("itu_p833_stand_out_of_leaf", 5800, -93.268491)]
    public void Each_untabulated_model_follows_its_formula(string key, double frequencyMhz, double at20Dbm)
    {
        var radio = new SurveyRadio { FrequencyMhz = frequencyMhz, Stand = new Stand(TxGapM: 10, RxGapM: 5, TxBeamDeg: 30, RxBeamDeg: 20) };

        Assert.AreEqual(at20Dbm, ModelCatalog.All(radio, Published.Model).Single(model => model.Key == key).ExpectedDbm(20), SixDecimals);
    }

    [TestMethod]
    public void The_published_method_gives_the_published_model_and_spacing()
    {
        Assert.AreEqual((15, 150), (Published.Points.Count, Published.SampleCount));
        Assert.AreEqual((2.58, 7.847), (Published.Model.Exponent, Published.Model.OffsetDb));
        Assert.AreEqual(-82.7, Published.MedianDbm, SixDecimals);
        Assert.AreEqual(42.03, Published.MinSpacingM!.Value, 0.005);
        Assert.AreEqual(75, Published.MaxSpacingM);
        Assert.AreEqual(
            "lee_adjusted weissberger itu_p833 early_itu", string.Join(' ', Published.Ranking.Take(4).Select(ranked => ranked.Model.Key)));
    }

    [TestMethod]
    public void The_regression_is_the_published_line_of_path_loss_on_the_natural_logarithm()
    {
        double PathLossDb(double distanceM) => 6 - Published.Fit.LeastSquares.ExpectedDbm(distanceM);

        Assert.AreEqual(46.973, PathLossDb(1), 0.0005);
        Assert.AreEqual(11.193, PathLossDb(Math.E) - PathLossDb(1), 0.0005);
    }

    [TestMethod]
    public void Least_squares_fits_slightly_better_and_admits_its_error_on_unseen_distances()
    {
        Assert.AreEqual(2.577, LeastSquares.Model.Exponent, 0.0005);
        Assert.AreEqual(7.633, LeastSquares.Model.OffsetDb, 0.0005);
        Assert.AreEqual(3.811, LeastSquares.RmseDb, 0.0005);
        Assert.AreEqual(5.61, LeastSquares.LeaveOneOutRmseDb!.Value, 0.005);
        Assert.AreEqual(4.53, LeastSquares.SpotSigmaDb!.Value, 0.005);
    }

    [TestMethod]
    public void The_5_m_point_is_flagged_and_kept()
    {
        var outlier = LeastSquares.Outliers.Single();

        Assert.AreEqual(5, outlier.Point.DistanceM);
        Assert.AreEqual(3.39, outlier.ExponentWithout, 0.005);
        Assert.AreEqual(2.36, outlier.RmseWithoutDb, 0.005);
        Assert.Contains(outlier.Point, LeastSquares.Points);
        Assert.StartsWith("The 5 m point is an outlier", LeastSquares.Warnings[0]);
    }

    [TestMethod]
    public void Without_the_5_m_point_the_deployed_links_are_predicted_worse()
    {
        var without = Surveys.Calibrate(new SurveyData([.. Surveys.Study.Rows.Where(row => row.DistanceM > 5)], []));

        Assert.AreEqual(4.85, new CalibrationResult("", without, Surveys.StudyLinks).LinksRmseDb!.Value, 0.005);
        Assert.AreEqual(3.80, new CalibrationResult("", Published, Surveys.StudyLinks).LinksRmseDb!.Value, 0.005);
    }

    [TestMethod]
    [DataRow("C-R1", -88.0, -86.078468, 2.232, 50)]
    [DataRow("C-R2", -84.7, -83.502506, 1.434, 48)]
    [DataRow("C-R3", -86.8, -89.017296, 2.491, 46)]
    [DataRow("R3-R4", -81.4, -88.303254, 7.818, 49)]
    public void Each_deployed_link_passes_with_the_published_error(
        string name, double meanDbm, double expectedDbm, double errorPercent, int received)
    {
        var check = LinkCheck.All(Surveys.StudyLinks, Published.Model).Single(link => link.Name == name);

        Assert.AreEqual(meanDbm, check.MeanDbm!.Value, SixDecimals);
        Assert.AreEqual(expectedDbm, check.ExpectedDbm, SixDecimals);
        Assert.AreEqual(errorPercent, check.ErrorPercent!.Value, 0.0005);
        Assert.AreEqual(received, check.Link.Received);
        Assert.IsTrue(check.Passes);
    }
}
