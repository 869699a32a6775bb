using System.IO.Compression;
using System.Text;
using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.Planning.Input;
using Ceibo.Propagation;
using Ceibo.TestSupport;
using NetTopologySuite.Geometries;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class MapFileTests : IDisposable
{
    private const string ThreeSides = "-79.978,-2.154 -79.976,-2.154 -79.976,-2.152 -79.978,-2.152";
    private const string AlmostClosed = ThreeSides + " -79.978,-2.15391";

    private static readonly GeoPoint Middle = new(-2.153, -79.977);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("gpx-area.gpx", 4.92, "")]
    [DataRow("kml-prefix.kml", 4.92, "")]
    [DataRow("tiny-crossing.geojson", 4.92, "repaired by ignoring 1 small loop, of 1 m² or less")]
    [DataRow("open-outline.geojson", 4.87, "It was closed")]
    [DataRow("utm.geojson", 4.87, "converted from WGS 84 / UTM zone 17S")]
    [DataRow("utm-shapefiles.zip", 4.87, "2 layers")]
    [DataRow("two-layers.gpkg", 4.87, "converted from SIRGAS 2000 / UTM zone 17S")]
    public void A_map_as_people_have_it_gives_its_area_and_says_what_was_done(string name, double hectares, string note)
    {
        var file = SiteFile.Read(Fixture(name));

        AssertSquare(file, hectares);
        Assert.AreEqual(note.Length > 0, file.Notes.Count > 0);
        Assert.Contains(note, string.Join(' ', file.Notes));
    }

    [TestMethod]
    [DataRow("utm-shapefiles.zip")]
    [DataRow("two-layers.gpkg")]
    public void Points_keep_their_names_and_places(string name)
    {
        var devices = SiteFile.Read(Fixture(name)).Devices;

        Assert.AreEqual("Coordinador|Peña", string.Join('|', devices.Select(device => device.Name)));
        Assert.AreEqual(0, devices[0].Position.DistanceM(Middle), 0.05);
    }

    [TestMethod]
    public void A_shapefile_is_read_by_any_of_its_parts_and_without_them_needs_its_system_named()
    {
        ZipFile.ExtractToDirectory(Fixture("utm-shapefiles.zip"), folder.Path);
        AssertSquare(SiteFile.Read(folder.PathOf("area.dbf")), 4.87);

        File.Delete(folder.PathOf("area.prj"));
        File.Delete(folder.PathOf("area.dbf"));

        Assert.Contains("--crs 17S", Assert.ThrowsExactly<InputException>(() => SiteFile.Read(folder.PathOf("area.shp"))).Message);
        AssertSquare(SiteFile.Read(folder.PathOf("area.shp"), MapSystem.Choose("EPSG:32717")), 4.87);
    }

    [TestMethod]
    public void A_damaged_shapefile_or_geopackage_is_refused()
    {
        ZipFile.ExtractToDirectory(Fixture("utm-shapefiles.zip"), folder.Path);
        File.Copy(Fixture("two-layers.gpkg"), folder.PathOf("area.gpkg"));
        foreach (var path in new[] { folder.PathOf("area.shp"), folder.PathOf("area.gpkg") })
        {
            File.WriteAllBytes(path, File.ReadAllBytes(path)[..200]);

            Assert.MatchesRegex("damaged|cannot be read", Assert.ThrowsExactly<InputException>(() => SiteFile.Read(path)).Message);
        }
    }

    [TestMethod]
    [DataRow(
        "<k:kml xmlns:k='urn:k'><k:Placemark><k:LineString><k:coordinates>|</k:coordinates></k:LineString></k:Placemark></k:kml>",
        "{0},{1} ")]
    [DataRow("<kml><Placemark><gx:Track>|</gx:Track></Placemark></kml>", "<when/><gx:coord>{0} {1} 90</gx:coord>")]
    [DataRow("<gpx><rte>|</rte></gpx>", "<rtept lon='{0}' lat='{1}'><name>x</name></rtept>")]
    [DataRow("<gpx><trk>|</trk></gpx>", "<trkseg><trkpt lon='{0}' lat='{1}'><ele>90</ele></trkpt></trkseg>")]
    [DataRow("<gpx>|</gpx>", "<wpt lon='{0}' lat='{1}'/>")]
    [DataRow("```csv\nLGT;LT\n|```", "{0};{1}\n")]
    [DataRow("Here it is:\n```json\n{\"type\":\"LineString\",\"coordinates\":[|]}\n```\nRegards", "[{0},{1}],")]
    public void A_walk_that_does_not_quite_close_is_an_outline(string frame, string corner)
    {
        var corners = AlmostClosed.Split(' ')
            .Select(pair => pair.Split(','))
            .Select(pair => corner.Replace("{0}", pair[0]).Replace("{1}", pair[1]));
        var file = Read(frame.Replace("|", string.Concat(corners)));

        AssertSquare(file, 4.92);
        Assert.IsEmpty(file.Trails());
        Assert.Contains("ends 10 m from its start", file.Notes[^1]);
        Assert.IsFalse(file.HasDrawnArea);
    }

    [TestMethod]
    [DataRow(ThreeSides)]
    [DataRow("-79.978,-2.154 -79.976,-2.154 -79.976,-2.15403 -79.978,-2.15402")]
    public void An_open_path_or_one_walked_out_and_back_is_a_trail(string corners)
    {
        var file = Read(Path(corners));

        Assert.IsFalse(file.HasArea);
        Assert.HasCount(1, file.Trails());
    }

    [TestMethod]
    public void A_noisy_walk_that_overshoots_its_start_is_repaired()
    {
        var random = new Random(1);
        var steps = Enumerable.Range(0, 820).Select(step => Math.Tau * step / 800)
            .Select(angle =>
                Sites.At((125 * Math.Cos(angle)) + (4 * random.NextDouble()), (125 * Math.Sin(angle)) + (4 * random.NextDouble())));
        var file = Read(Path(string.Join(' ', steps.Select(step => $"{step.Lon},{step.Lat}"))));

        var area = file.ToOutline().Area;

        Assert.IsTrue(area is Polygon { IsValid: true, NumInteriorRings: 0 });
        Assert.AreEqual(4.91, Hectares(area), 0.03);
        Assert.Contains("small loops", file.Notes[^1]);
    }

    [TestMethod]
    [DataRow("Nombre;Este;Norte;Zona\nA;613760.53;9761989.53;17M", null)]
    [DataRow("name,X (UTM 17S),Y (UTM 17S)\nA,613760.53,9761989.53", null)]
    [DataRow("name,easting,northing\nA,613760.53,9761989.53", "17 sur")]
    public void A_table_in_utm_takes_its_zone_from_a_column_a_title_or_the_user(string text, string? system)
    {
        var file = SiteFile.Read(folder.Write("site", text), MapSystem.Choose(system));

        Assert.AreEqual(0, file.Devices.Single().Position.DistanceM(Middle), 0.1);
    }

    [TestMethod]
    [DataRow("B,-2.15,", "line 3 is left out: it has only half a position")]
    [DataRow("Total,-4.3,-239.9", "line 3 is left out: 'Total' is not a place")]
    [DataRow("Promedio,-2.15,-79.97", "'Promedio' is not a place")]
    public void A_row_that_is_no_node_is_passed_over_with_a_warning(string row, string note)
    {
        var file = Read($"name,lat,lon\nA,-2.15,-79.97\n{row}\nname,lat,lon\nC,-2.16,-79.97");

        Assert.AreEqual("AC", string.Concat(file.Devices.Select(device => device.Name)));
        Assert.Contains(note, file.Notes.Single());
    }

    [TestMethod]
    public void What_is_too_large_is_refused_with_the_limit()
    {
        string Refusal(string text) => Assert.ThrowsExactly<InputException>(() => Read(text).ToOutline()).Message;
        var random = new Random(1);
        var scribble = string.Join(' ', Enumerable.Range(0, 1000).Select(_ => $"{random.NextDouble()},{random.NextDouble()}"));
        using (var huge = File.Create(folder.PathOf("huge")))
        {
            huge.SetLength((TextFile.LargestMb << 20) + 1);
        }

        Assert.Contains("limit of 200", Refusal("<kml>" + string.Concat(Enumerable.Repeat("<Folder>", 100_000))));
        Assert.Contains("limit of 6,000,000 values", Refusal("{" + new string(',', 6_000_001)));
        Assert.Contains("20,000 crossings", Refusal(Path($"0,0 {scribble} 0,0")));
        Assert.Contains("limit of 128 MB", Assert.ThrowsExactly<InputException>(() => SiteFile.Read(folder.PathOf("huge"))).Message);
    }

    [TestMethod]
    public void A_kmz_of_mostly_white_space_is_read()
    {
        using (var zip = ZipFile.Open(folder.PathOf("site.kmz"), ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("doc.kml").Open();
            entry.Write(Encoding.UTF8.GetBytes(Path(AlmostClosed.Replace(" ", new string(' ', 500_000)))));
        }

        AssertSquare(SiteFile.Read(folder.PathOf("site.kmz")), 4.92);
    }

    private static string Fixture(string name) =>
        System.IO.Path.Combine(AppContext.BaseDirectory, "../../../../tests/Ceibo.Tools.Tests/Fixtures/Files", name);

    private static string Path(string corners) => $"<Placemark><LineString><coordinates>{corners}</coordinates></LineString></Placemark>";

    private static double Hectares(Geometry area) => LocalPlane.At(Middle).ToMetres(area).Area / 10_000;

    private static void AssertSquare(SiteFile file, double hectares)
    {
        var area = file.ToOutline().Area;
        Assert.AreEqual(hectares, Hectares(area), 0.005);
        Assert.AreEqual(0, Middle.DistanceM(new GeoPoint(area.EnvelopeInternal.Centre.Y, area.EnvelopeInternal.Centre.X)), 0.1);
    }

    private SiteFile Read(string text) => SiteFile.Read(folder.Write("site", text));
}
