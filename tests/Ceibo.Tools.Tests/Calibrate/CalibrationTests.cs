using System.Text.Json.Nodes;
using System.Xml.Linq;
using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Fitting;
using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;
using Ceibo.Survey.Reports;
using MathNet.Numerics.Distributions;

namespace Ceibo.Tools.Tests.Calibrate;

[TestClass]
public sealed class CalibrationTests
{
    private const string Header = "distance_m,rssi_dbm,sent,received\n";

    private static readonly LeeModel Site = new(exponent: 3.1, offsetDb: 20);

    [TestMethod]
    public void Samples_lost_under_the_sensitivity_flatten_least_squares_but_not_the_truncated_fit()
    {
        var random = new Random(1);
        var site = new Ceibo.Survey.Models.SurveyRadio().Lee(exponent: 3.2, offsetDb: 27);
        var rows =
            from stop in Enumerable.Range(1, 20)
            from packet in Enumerable.Range(0, 400)
            let dbm = MathNet.Numerics.Distributions.Normal.Sample(random, site.ExpectedDbm(5 * stop), 4.5)
            where dbm >= -96
            select $"{5 * stop},{dbm:0.0}";
        var survey = Surveys.Parse(string.Join('\n', rows.Prepend("distance,rssi")));

        var plain = Surveys.Calibrate(survey);
        var truncated = Surveys.Calibrate(survey, FitMethod.Truncated).Model;

        Assert.IsLessThan(2.9, plain.Model.Exponent);
        Assert.AreEqual(3.2, truncated.Exponent, 0.05);
        Assert.Contains($"--method truncated, gives {truncated.Exponent:0.00}", string.Concat(plain.Warnings));
    }

    [TestMethod]
    public void The_truncated_fit_is_refused_without_repeated_samples()
    {
        Assert.ThrowsExactly<InputException>(() => Surveys.Calibrate(Surveys.Parse("distance,rssi\n10,-60\n20,-70"), FitMethod.Truncated));
    }

    [TestMethod]
    public void Over_many_simulated_surveys_the_intervals_and_the_outlier_test_keep_their_stated_rates()
    {
        var calibrations = Enumerable.Range(0, 400).Select(seed => Surveys.Calibrate(Simulate(Site, seed))).ToList();

        double Share(Func<Calibration, bool> condition) => (double)calibrations.Count(condition) / calibrations.Count;
        Assert.AreEqual(0.95, Share(each => each.Fit.ExponentInterval is { Min: < 3.1, Max: > 3.1 }), 0.03);
        Assert.AreEqual(0.95, Share(each => each.Fit.OffsetIntervalDb is { Min: < 20, Max: > 20 }), 0.03);
        Assert.AreEqual(0.05, Share(each => each.Outliers.Count > 0), 0.03);
        Assert.AreEqual(3.1, calibrations.Average(each => each.Model.Exponent), 0.04);
        Assert.AreEqual(5, calibrations.Average(each => each.SigmaDb!.Value), 0.2);
        Assert.AreEqual(4, calibrations.Average(each => each.SpotSigmaDb!.Value), 0.1);
    }

    [TestMethod]
    [DataRow(0.5, 0)]
    [DataRow(0.99, 2.326348)]
    public void The_reliable_distance_leaves_that_many_sigmas_above_the_sensitivity(double reliability, double sigmas)
    {
        var calibration = new Calibration(Surveys.Study, new SurveyRadio { SensitivityDbm = -102 }, FitMethod.LeastSquares, reliability);

        Assert.AreEqual(
            -102 + (sigmas * calibration.SigmaDb!.Value), calibration.Model.ExpectedDbm(calibration.ReliableDistanceM!.Value), 1e-4);
    }

    [TestMethod]
    public void Power_and_frequency_move_the_offset_and_leave_the_predictions()
    {
        var usual = Surveys.Calibrate(Surveys.Study).Model;
        var other = new Calibration(Surveys.Study, new SurveyRadio { TxDbm = 18, FrequencyMhz = 868 }, FitMethod.LeastSquares).Model;

        Assert.AreEqual((18, 868), (other.TxDbm, other.FrequencyMhz));
        Assert.AreEqual(usual.ExpectedDbm(60), other.ExpectedDbm(60), 0.002);
    }

    [TestMethod]
    public void The_maximum_spacing_is_the_last_stop_that_delivered_half_its_packets()
    {
        var calibration = Surveys.Calibrate(Surveys.Parse(Header + "10,-60,50,50\n20,-70,50,50\n40,-80,50,25\n60,-88,50,24\n80,,50,0"));

        Assert.AreEqual(40, calibration.MaxSpacingM);
        Assert.HasCount(4, calibration.Points);
    }

    [TestMethod]
    [DataRow("10,-60\n40,-75", "Too few distances: 2")]
    [DataRow("10,-60\n11,-61\n12,-62\n13,-63\n14,-64", "span only 10 to 14 m")]
    [DataRow("10,-60\n20,-61\n40,-62", "exponent 0.33 is implausible")]
    [DataRow("10,-40\n20,-65\n40,-90", "exponent 8.30 is implausible")]
    [DataRow("10,-70\n20,-80\n80,-96", "Samples at 80 m are cut off")]
    [DataRow("10,-70\n20,-80\n80,,50,0", "no RSSI at 80 m")]
    [DataRow("10,-70,50,3\n20,-80,50,1", "no maximum spacing")]
    [DataRow("10,-60,50,50\n20,-70,50,10\n40,-80,50,40", "Fewer than half the packets arrived at 20 m")]
    [DataRow("10,-60,50,50\n20,-70,50,50", "still worked at the last stop")]
    [DataRow("10,-60,50,50\n20,-70,50,2\n40,-80,50,1", "minimum was lowered")]
    [DataRow("100,-60\n500,-80", "Weissberger is used outside its range: it is stated up to 400 m")]
    public void A_doubtful_survey_gets_a_warning(string rows, string warning)
    {
        Assert.Contains(warning, string.Join('\n', Surveys.Calibrate(Surveys.Parse(Header + rows)).Warnings));
    }

    [TestMethod]
    public void A_sound_survey_gets_no_warning()
    {
        Assert.IsEmpty(Surveys.Calibrate(Surveys.Parse(Header + "5,-55\n10,-64\n20,-71\n40,-80\n60,-83")).Warnings);
    }

    [TestMethod]
    public void The_published_method_warns_on_a_site_that_is_worse_than_its_model()
    {
        var survey = Simulate(new LeeModel(exponent: 2.2, offsetDb: -10), seed: 1);

        Assert.Contains("too strong here", string.Join('\n', Surveys.Calibrate(survey, FitMethod.Published).Warnings));
    }

    [TestMethod]
    public void One_distance_is_refused()
    {
        Assert.Contains(
            "Too few distances",
            Assert.ThrowsExactly<InputException>(() => Surveys.Calibrate(Surveys.Parse(Header + "5,-60\n5,-61"))).Message);
    }

    [TestMethod]
    [DataRow("10,-60\n20,-60")]
    [DataRow("10,-80\n20,-70")]
    public void What_a_degenerate_survey_cannot_give_is_absent_and_the_plots_still_draw(string rows)
    {
        var result = new CalibrationResult("flat", Surveys.Calibrate(Surveys.Parse(Header + rows)));
        var json = JsonNode.Parse(CalibrationJson.Write(result))!.AsObject();

        Assert.IsFalse(
            json.ContainsKey("sigma_db") || json.ContainsKey("exponent_interval") || json["range_m"]!.AsObject().ContainsKey("min"));
        Assert.HasCount(3, new Plots(result).Draw());
    }

    [TestMethod]
    public void Plot_labels_are_svg_text_and_so_need_no_installed_font()
    {
        var svg = XElement.Parse(new Plots(new CalibrationResult("study", Surveys.Calibrate(Surveys.Study))).Draw()[0].Svg);
        var labels = svg.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value).ToList();

        CollectionAssert.IsSubsetOf(new[] { "Distance (m)", "70", "-90", "Outlying mean" }, labels);
    }

    [TestMethod]
    public void Names_from_files_stay_text_in_the_report()
    {
        var links = Surveys.Parse("link,distance,rssi\n<script>alert(1)</script>,50,-85\n<b>a remark</b>");
        var html = HtmlReport.Write(new CalibrationResult("<img src=x>.csv", Surveys.Calibrate(Surveys.Study), links), []);

        Assert.Contains("&lt;script&gt;alert(1)", html);
        Assert.Contains("&lt;b&gt;a remark", html);
        Assert.DoesNotMatchRegex("<script|<img|<b>", html);
    }

    /// <summary>Each spot is 3 dB off the model and its samples 4 dB off that, which is 5 dB together.</summary>
    private static SurveyData Simulate(LeeModel site, int seed)
    {
        var random = new Random(seed);
        var stops = new List<Stop>();
        for (var distanceM = 5; distanceM <= 75; distanceM += 5)
        {
            var spotDbm = Normal.Sample(random, site.ExpectedDbm(distanceM), 3);
            stops.Add(new Stop(distanceM, [.. Normal.Samples(random, spotDbm, 4).Take(10)]));
        }

        return new SurveyData(stops, []);
    }
}
