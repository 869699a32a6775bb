using System.Text;
using Ceibo.Common;
using Ceibo.Survey.Reading;

namespace Ceibo.Tools.Tests.Calibrate;

[TestClass]
public sealed class SurveyFileTests
{
    private const string TwoStops = "5.5: -64 -69; 10: -59 -60";

    [TestMethod]
    [DataRow("distance_m,rssi_dbm\n5.5,-64\n5.5,-69\n10,-59\n10,-60")]
    [DataRow("RSSI [dBm]\tDISTANCE\r-64\t5.5\r-59\t10\r-69\t5.5\r-60\t10\r")]
    [DataRow("sep=;\nDistancia (m);Señal 1;Señal 2;Promedio\n5,5;−64;−69;−66,5\n;;;\n10;−59;−60;−59,5")]
    [DataRow("Distance, signal and weather\n\ndistance,M1,M2,M3,Average,Min\n5.5,-64,,-69,-66.5,-69\n10,-59,-60,n/a,-59.5,-60")]
    [DataRow("Distancia;Muestras;;Promedio\n(m);1;2;\n5,5;-64;-69;-66,5\n10;-59;-60;-59,5")]
    [DataRow("Distancia;RSSI (dBm);;Promedio\n5,5;-64;-69;-66,5\n10;-59;-60;-59,5")]
    [DataRow("d (m),1,2,mean\n5.5 m,-64 dBm,-69 dBm,-66.5\n10m,-59,-60,-59.5")]
    [DataRow(
        ",Distance (cm),Sample,RSSI,Tx power (dBm),Notes\n0,550,1,-64,3,\"wet,\nwindy\"\n1,550,2,-69,3\n2,1000,1,-59,3\n3,1000,2,-60,3")]
    [DataRow("distanceM,rssiDbm\n5.500,-64\n5.500,-69\ndistanceM,rssiDbm\n10,-59\n10,-60")]
    [DataRow("distance,s1,s2\nkm,-,-\n0.0055,-64,-69\n0.01,-59,-60")]
    [DataRow("range_m,s1,s2\n5.5,-64,-69\n10,-59,-60")]
    [DataRow("point,distance,s1,s2\nD,5.5,-64,-69\nM,10,-59,-60")]
    [DataRow("```csv\ndistance,s1,s2\n5.5,-64,-69\n10,-59,-60\n```\n")]
    [DataRow("| distance | s1 | s2 |\n|---:|---|---|\n| 5.5 | -64 | -69 |\n| 10 | -59 | -60 |")]
    [DataRow("Distancia;Muestras;;Promedio\n5,5;-64;-69;-66,5\n10;-59;-60;-59,5")]
    public void The_same_survey_is_read_from_every_layout(string text)
    {
        var survey = Surveys.Parse(text);

        Assert.AreEqual(TwoStops, Show(survey));
        Assert.IsEmpty(survey.Warnings);
    }

    [TestMethod]
    [DataRow("distance,rssi\n5.5,64\n5.5,69\n10,59\n10,0x3C", "64 means -64 dBm")]
    [DataRow("distance,rssi\n5.5,-64\n,-69\n10,-59\n,-60", "line 3 and others like it have no distance")]
    [DataRow("distance,s1,s2\n5.5,-64,-69\n10,-59,-60\nPromedio,-61.5,-64.5", "line 4 is not a measurement")]
    [DataRow("distance,s1,s2,avg\n5.5,-64,-69,-70\n10,-59,-60,-59.5", "line 2: the samples average -66.5 dBm, not -70.0")]
    [DataRow("distance,s1,s2,smaple\n5.5,-64,-69,-70\n10,-59,-60,-61", "'smaple' was not understood")]
    [DataRow("link,distance,s1,s2\nA,5.5,-64,-69\nB,10,-59,-60\nAverage,7.75,-61.5,-64.5", "line 4 is not a measurement")]
    [DataRow("link,distance,s1,s2\nA,5.5,-64,-69\nB,10,-59,-60\nTotal,15.5,-123,-129", "line 4 is not a measurement")]
    [DataRow("distance,s1,s2,success %\n5.5,-64,-69,100\n10,-59,-60,20", "'success %' was not used")]
    [DataRow("distance,s1,s2,received\n5.5,-64,-69,50\n10,-59,-60,50", "needs both a sent and a received column")]
    [DataRow("distance,rssi\n5.5,-64\n5.5,-69\n,-66\n10,-59\n10,-60", "line 4 has no distance and was passed over")]
    [DataRow("distance,s1,s2\n5.5,-64,-69\n,-70,-71\n10,-59,-60", "line 3 has no distance and was passed over")]
    [DataRow("distance,s1,s2,sent,received\n5.5,-64,-69,50,\n10,-59,-60,50,50", "line 2 has only one of the packets")]
    [DataRow("distance,s1,s2\n5.5,-64,-69\n10,-59,-60\n15.5,-123,-129", "line 4 is not a measurement")]
    [DataRow("link,distance,s1,s2\nA,5.5,-64,-69\nB,10,-59,-60\nTotal general,15.5,-9,-9", "line 4 is not a measurement")]
    [DataRow("distance,s1,s2\n5.5,-64,-69\n10,-59,-60\nMin,-64,-69", "line 4 is not a measurement")]
    public void Whatever_is_assumed_or_passed_over_is_said(string text, string warning)
    {
        var survey = Surveys.Parse(text);

        Assert.AreEqual(TwoStops, Show(survey));
        Assert.Contains(warning, survey.Warnings.Single());
    }

    [TestMethod]
    [DataRow("5,-64\n10,-59", "no header")]
    [DataRow("distance,rssi\n", "line 1: there are no measurements")]
    [DataRow("distance,local rssi,remote rssi\n5,-64,-66", "line 1: both 'local rssi' and 'remote rssi'")]
    [DataRow("distance (m),distance (ft),rssi\n5,16,-64", "could be the distance")]
    [DataRow("distance,rssi 1,rssi 2,rssi\n5,-64,-66,-65", "'rssi' could be one more sample or their average")]
    [DataRow("distance (steps),rssi\n5,-64", "unit of 'distance (steps)'")]
    [DataRow("distance,power (mW)\n5,20", "not in dBm")]
    [DataRow("distance,5,10,15\nrssi,-64,-59,-66", "each distance is a row")]
    [DataRow("distance,rssi\n\n5,-64\n10,59", "line 4: an RSSI has no minus sign")]
    [DataRow("distance,rssi\n5,4A", "line 2, column 'rssi': '4A' looks hexadecimal")]
    [DataRow("distance,rssi\n5,0", "'0' is not a received power")]
    [DataRow("distance,rssi\n0,-40", "'0' is not a usable distance")]
    [DataRow("distance;rssi\n1.200;-90", "'1.200' could hold decimals or thousands")]
    [DataRow("distance;rssi\n2,5;-50\n1.200;-90", "line 3, column 'distance': '1.200' could hold")]
    [DataRow("distance,rssi\n5,-64,5", "line 2, column 3: '5' is in a column with no title")]
    [DataRow("distance,s1,s2,s3,average\n5,-64,-69,-66.5", "'-66.5' is the average of the samples before it")]
    [DataRow("distance,rssi,note\n5,-64,\"wet\n10,-59,dry\n", "line 2: a quote")]
    [DataRow("distance,rssi,sent,received\n5,-64,50,51", "'51' is more than the 50 sent")]
    [DataRow("lat,lon,rssi\n-2.15,-79.97,-64", "line 2: a position gives a distance only from another. Add --coordinator")]
    public void What_is_ambiguous_or_wrong_is_refused_with_its_line_and_cause(string text, string message)
    {
        Assert.Contains(message, Assert.ThrowsExactly<InputException>(() => Surveys.Parse(text)).Message);
    }

    [TestMethod]
    [DataRow("1,200.5", 1200.5)]
    [DataRow("1.200,5", 1200.5)]
    [DataRow("1\u00A0200", 1200)]
    [DataRow("100 ft", 30.48)]
    [DataRow("0,075 km", 75)]
    public void A_distance_that_can_be_read_in_only_one_way_is_read(string written, double distanceM)
    {
        Assert.AreEqual(distanceM, Surveys.Parse($"distance;rssi\n{written};-90").Rows[0].DistanceM);
    }

    [TestMethod]
    public void Coordinates_give_the_distances_unless_one_was_measured()
    {
        const string Text = """
            Nodo;Latitud;Longitud;Distancia;RSSI
            R1;2° 9'6.71"S;79°58'33.96"O;;-88
            R2;2° 9'7.46"S;79°58'36.14"O;;-85
            R3;2° 9'6.00"S;79°58'35.48"O;73,86;-87
            """;
        var survey = SurveyFile.Parse("nodes.csv", Encoding.UTF8.GetBytes(Text), Coordinates.ParsePair("2° 9'8.19\"S 79°58'34.92\"O"));

        CollectionAssert.AreEqual(new[] { 54.3, 43.9, 73.9 }, survey.Rows.Select(row => Math.Round(row.DistanceM, 1)).ToArray());
    }

    [TestMethod]
    [DataRow("LAT;LGT")]
    [DataRow("Lat;Ln")]
    [DataRow("LT;LG")]
    [DataRow("gps_la;gps_lo")]
    [DataRow("Y;X")]
    public void Short_titles_of_a_position_are_known_beside_each_other(string titles)
    {
        var text = File.ReadAllText(
            Path.Combine(AppContext.BaseDirectory, "../../../../tests/Ceibo.Tools.Tests/Fixtures/Files/longitude-title.csv"));
        var bytes = Encoding.UTF8.GetBytes(text.Replace("LAT;LGT", titles) + "-2.1489;;-50\n");

        var survey = SurveyFile.Parse("walk.csv", bytes, Coordinates.ParsePair("-2.15,-79.97"));

        Assert.AreEqual(2.50, Surveys.Calibrate(survey).Model.Exponent, 0.005);
        Assert.Contains("line 7 has no whole position", survey.Warnings.Single());
    }

    [TestMethod]
    public void Utm_metres_are_taken_in_the_coordinator_s_zone()
    {
        var survey = SurveyFile.Parse(
            "walk.csv", "Este;Norte;RSSI\n613790.53;9762029.53;-80"u8.ToArray(), Coordinates.ParsePair("-2.153,-79.977"));

        Assert.AreEqual(50, survey.Rows.Single().DistanceM, 0.05);
        Assert.Contains("UTM zone 17S", survey.Warnings.Single());
    }

    [TestMethod]
    public void Untitled_columns_between_the_distance_and_the_mean_are_the_samples()
    {
        var rows = Surveys.Study.ByDistance().Select(stop => $"{stop.DistanceM}\t{string.Join('\t', stop.SamplesDbm)}\t{stop.MeanDbm}");
        var text = $"Distancia (m){new string('\t', 11)}Promedio (dBm)\r\n{string.Join("\r\n", rows).Replace('.', ',')}\r\n";

        var survey = SurveyFile.Parse("wide.txt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]);

        Assert.AreEqual(Show(Surveys.Study), Show(survey));
        Assert.Contains("10 untitled columns", survey.Warnings.Single());
    }

    [TestMethod]
    public void Two_positions_in_a_row_are_the_ends_of_a_link()
    {
        var link = Surveys.Parse("from,to,lat1,lon1,lat2,lon2,rssi\nC,R1,-2.152275,-79.976367,-2.151864,-79.9761,-88").Rows.Single();

        Assert.AreEqual("C–R1", link.Name);
        Assert.AreEqual(54.3, link.DistanceM, 0.05);
    }

    [TestMethod]
    public void A_coordinate_in_scientific_notation_is_a_number()
    {
        Assert.AreEqual(55.29, Surveys.Parse("lat1,lon1,lat2,lon2,rssi\n0,-78.5,5E-04,-78.5,-88").Rows.Single().DistanceM);
    }

    [TestMethod]
    public void A_workbook_is_read_from_the_sheet_that_has_the_table()
    {
        object?[][] table =
        [
            ["Bosque"], [], ["Distancia (m)", 1, 2, 3, "Promedio"], [5.5, -64, null, "-69", -66.5], [10, -59, -60, null, -59.5],
        ];

        Assert.AreEqual(TwoStops, Show(SurveyFile.Parse("a.xlsx", Surveys.Workbook(("Notas", [["Seco"]]), ("Datos", table)))));
    }

    [TestMethod]
    public void A_workbook_with_two_tables_needs_the_sheet_named()
    {
        var workbook = Surveys.Workbook(("Dry", [["distance", "rssi"], [5, -60]]), ("Wet", [["distance", "rssi"], [5, -68]]));

        Assert.Contains("--sheet", Assert.ThrowsExactly<InputException>(() => SurveyFile.Parse("a.xlsx", workbook)).Message);
        Assert.Contains(
            "Dry, Wet", Assert.ThrowsExactly<InputException>(() => SurveyFile.Parse("a.xlsx", workbook, sheet: "Damp")).Message);
        Assert.AreEqual("5: -68", Show(SurveyFile.Parse("a.xlsx", workbook, sheet: "wet")));
    }

    [TestMethod]
    public void A_damaged_workbook_is_refused()
    {
        var half = Surveys.Workbook(("Dry", [["distance", "rssi"], [5, -60]]))[..200];

        Assert.Contains(
            "cannot be read as an Excel workbook", Assert.ThrowsExactly<InputException>(() => SurveyFile.Parse("a.xlsx", half)).Message);
    }

    [TestMethod]
    public void A_mangled_file_is_either_read_or_refused_and_never_crashes()
    {
        const string Sound = "Title\ndistance,lat,lon,s1,s2,avg,sent,received\n5.5,-2.1,-79.9,-64,-69,-66.5,50,48\n10,,,-59,-60,-59.5,,\n";
        const string Noise = "\",;\t\n-.09e#%( ";
        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 2000; round++)
        {
            var text = Sound.ToCharArray();
            for (var change = 0; change < 3; change++)
            {
                text[random.Next(text.Length)] = Noise[random.Next(Noise.Length)];
            }

            try
            {
                Assert.IsNotEmpty(Surveys.Parse(new string(text)).Rows);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.IsInRange(1, 1999, refused);
    }

    private static string Show(SurveyData survey) =>
        string.Join("; ", survey.ByDistance().Select(stop => $"{stop.DistanceM}: {string.Join(' ', stop.SamplesDbm)}"));
}
