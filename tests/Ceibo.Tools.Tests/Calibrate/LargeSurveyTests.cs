using System.IO.Compression;
using Ceibo.Common;
using Ceibo.Survey.Fitting;
using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;
using Ceibo.Survey.Reports;

namespace Ceibo.Tools.Tests.Calibrate;

[TestClass]
public sealed class LargeSurveyTests
{
    [TestMethod]
    public void A_walk_of_twenty_thousand_distances_is_fitted_and_its_table_is_thinned()
    {
        var calibration = Surveys.Calibrate(Surveys.Parse(Walk(20_000)));

        Assert.AreEqual(2.5, calibration.Model.Exponent, 0.02);
        Assert.AreEqual(calibration.RmseDb, calibration.LeaveOneOutRmseDb!.Value, 0.001);
        Assert.HasCount(2000, ReportTables.Stops(calibration).Rows);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Leaving_a_point_out_gives_what_a_fit_of_the_others_gives(bool published)
    {
        var method = published ? FitMethod.Published : FitMethod.LeastSquares;
        foreach (var points in new[] { Surveys.Study, Surveys.Parse("d,rssi\n10,-60\n10.01,-61\n10.02,-59\n900,-95") }.Select(survey =>
            survey.ByDistance()))
        {
            var fit = new LeeFit(points, new SurveyRadio());
            foreach (var point in points)
            {
                var (quick, afresh) = (fit.Model(method, without: point),
                    new LeeFit([.. points.Except([point])], new SurveyRadio()).Model(method));

                Assert.AreEqual(afresh.Exponent, quick.Exponent, 1e-9);
                Assert.AreEqual(afresh.OffsetDb, quick.OffsetDb, 1e-9);
            }
        }
    }

    [TestMethod]
    public void A_long_sheet_is_read_past_the_rows_that_are_kept()
    {
        object?[][] table = [["distance", "rssi"], .. Enumerable.Range(1, 1500).Select(metres => new object?[] { metres, -70 })];

        var survey = SurveyFile.Parse("a.xlsx", Surveys.Workbook(("Notes", [["Dry"]]), ("Walk", table)));

        Assert.AreEqual(1500 * 1501 / 2, survey.Rows.Sum(row => row.DistanceM));
    }

    [TestMethod]
    public void A_fault_in_every_row_gives_few_warnings()
    {
        var survey = Surveys.Parse("distance,s1,s2\n5,-60,-61\n" + string.Concat(Enumerable.Repeat(",-70,-71\n", 1000)));

        Assert.HasCount(26, survey.Warnings);
        Assert.Contains("975 more", survey.Warnings[^1]);
    }

    [TestMethod]
    public void What_is_too_large_is_refused_with_the_limit()
    {
        var workbook = new MemoryStream();
        using (var zip = new ZipArchive(workbook, ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            entry.Write(new byte[49 << 20]);
        }

        Assert.Contains(
            "limit is 48 MB", Assert.ThrowsExactly<InputException>(() => SurveyFile.Parse("a.xlsx", workbook.ToArray())).Message);
        Assert.Contains("200,000 different distances", Assert.ThrowsExactly<InputException>(() => Surveys.Parse(Walk(200_001))).Message);
        Assert.Contains(
            "1,000,000 characters", Assert.ThrowsExactly<InputException>(() => Surveys.Parse(new string(',', 1_000_001))).Message);
    }

    private static string Walk(int distances)
    {
        var (random, model) = (new Random(1), new SurveyRadio().Lee(2.5, 8));
        return "distance,rssi\n" + string.Concat(Enumerable.Range(500, distances).Select(centimetres => centimetres / 100.0)
            .Select(metres => $"{metres},{Math.Round(model.ExpectedDbm(metres)) + random.Next(-4, 5)}\n"));
    }
}
