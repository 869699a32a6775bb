using System.IO.Compression;
using System.Text;
using Ceibo.Common;
using Ceibo.Planning.Input;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class SiteFileTests : IDisposable
{
    private const string Polygon =
        """{"type":"Polygon","coordinates":[[[10,1],[14,1],[14,4],[10,4],[10,1]],[[11,2],[12,2],[12,3],[11,3],[11,2]]]}""";
    private const string Feature = """{"type":"Feature","properties":null,"geometry":""" + Polygon + "}";
    private const string Kml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><Placemark><name>Área</name><Polygon>
          <outerBoundaryIs><LinearRing><coordinates>
            10,1,0 14,1,0 14, 4, 0
            10,4,0
          </coordinates></LinearRing></outerBoundaryIs>
          <innerBoundaryIs><LinearRing><coordinates>11,2 12,2 12,3 11,3 11,2</coordinates></LinearRing></innerBoundaryIs>
        </Polygon></Placemark>
        <Placemark><name>Peña</name><Point><coordinates>13,2,0</coordinates></Point></Placemark>
        <Placemark><name>Coordinador</name><Point><coordinates>13,3,0</coordinates></Point></Placemark>
        <Placemark><name>Peña</name><Point><coordinates>10.5,2,0</coordinates></Point></Placemark>
        </Folder></Document></kml>
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ceibo-");

    public void Dispose() => folder.Delete(recursive: true);

    [TestMethod]
    [DataRow(Polygon)]
    [DataRow(Feature)]
    [DataRow("""{"type":"FeatureCollection","features":[{"type":"Feature","geometry":null},""" + Feature + "," + Feature + "]}")]
    [DataRow(Kml)]
    public void An_area_with_a_hole_is_read_from_every_form_and_encoding(string text)
    {
        foreach (var bytes in new[]
        {
            Encoding.UTF8.GetBytes(text), [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            Encoding.Latin1.GetBytes(text),
        })
        {
            var area = Read(bytes).ToOutline().Area;

            Assert.AreEqual((11, 10, 4), (area.Area, area.EnvelopeInternal.MinX, area.EnvelopeInternal.MaxY));
        }
    }

    [TestMethod]
    public void A_kmz_gives_its_area_and_its_pins_with_distinct_names()
    {
        var file = Read(Kmz());

        Assert.AreEqual(11, file.ToOutline().Area.Area);
        Assert.AreEqual(
            "Coordinador|Peña|Peña (2)",
            string.Join('|', Layout.CoordinatorFirst(file.Devices, choice: null).Select(device => device.Name)));
    }

    [TestMethod]
    [DataRow(
        "Red de prueba\nNodo;Dirección;Latitud;Longitud\nCoordinador (C);0013A20040E3137A;2° 9'8.19\"S;79°58'34.92\"O\n;;;\nPeña;0013A200 "
            + "40E43745;2° 9'6.71\"S;79°58'33.96\"O")]
    [DataRow("LON\tLAT\tName\tRole\n-7,99761E+01\t-2,151864\tPeña\tRouter.\n-79,976367\t-2,152275\tHill\tCoordinator")]
    [DataRow("name,coordinates\nCoordinator,\"-2.152275, -79.976367\"\nPeña,\"-2.151864, -79.9761\"")]
    [DataRow(
        "<gpx><wpt lat='-2.152275' lon='-79.976367'><name>Coordinador</name></wpt><wpt lat='-2.151864' "
            + "lon='-79.9761'><name>Peña</name><type>user</type></wpt></gpx>")]
    public void Installed_nodes_are_read_from_a_table_or_from_waypoints(string text)
    {
        var devices = Layout.CoordinatorFirst(Read(Encoding.UTF8.GetBytes(text)).Devices, choice: null);

        Assert.AreEqual("Peña", devices.Skip(1).Single().Name);
        Assert.AreEqual(0, devices[0].Position.DistanceM(Sites.Origin), 0.1);
        Assert.AreEqual(54.3, devices[1].Position.DistanceM(Sites.Origin), 0.1);
    }

    [TestMethod]
    public void Installed_nodes_are_read_from_a_workbook()
    {
        var file = Read(
            Calibrate.Surveys.Workbook(("Nodos", [["Nombre", "MAC", "Lat", "Lon"], ["Peña", "0013A20040E43745", 5e-5, -79.9761]])));

        Assert.AreEqual(
            ("Peña", "0013A20040E43745", 5e-5), file.Devices.Select(device => (device.Name, device.Address, device.Position.Lat)).Single());
    }

    [TestMethod]
    public void A_guessed_code_page_is_said()
    {
        Assert.Contains("read as Windows-1252. If 'Peña'", Read(Encoding.Latin1.GetBytes("name,lat,lon\nPeña,1,2")).Notes.Single());
    }

    [TestMethod]
    public void A_closed_path_is_an_area()
    {
        Assert.AreEqual(6, Read("""{"type":"LineString","coordinates":[[10,1],[14,1],[14,4],[10,1]]}"""u8.ToArray()).ToOutline().Area.Area);
    }

    [TestMethod]
    [DataRow("", "is empty")]
    [DataRow("Dear Ana,", "not GeoJSON, KML, KMZ or GPX")]
    [DataRow("{\n\"type\":", "line 2: not valid JSON")]
    [DataRow("""{"type":"Point","coordinates":[1,2]}""", "no polygon")]
    [DataRow("""{"type":"Polygon","coordinates":[[[0,0],[1,1],[1,0],[0,1],[0,0]]]}""", "faulty near 0.5,0.5 (self-intersection)")]
    [DataRow("""{"type":"Polygon","coordinates":[[[613800,9762000],[613900,9762000],[613900,9762100],[613800,9762000]]]}""", "WGS 84")]
    [DataRow("""{"type":"Polygon","coordinates":[[[179.9,0],[-179.9,0],[-179.9,1],[179.9,0]]]}""", "180° meridian")]
    [DataRow("<html/>", "starts with <html>")]
    [DataRow("name,lat,lon\nA,-2.15,west", "line 2: 'west' is not a longitude")]
    [DataRow("name,lat,lon\nCoordinador,-2.15,", "line 2: the coordinator has only half a position")]
    [DataRow("name,lat,lon\nA,-2,15,-79,97", "line 2 has more cells than the header")]
    [DataRow("lat,lon,lat 2,lon 2\n1,2,3,4", "both 'lat' and 'lat 2'")]
    [DataRow("lat,lon,address\n1,2,1.3E+15", "is not a radio's address")]
    [DataRow(
        "<kml><Placemark><Point>\n<coordinates>-79,97,-2,15</coordinates></Point></Placemark></kml>",
        "line 2: '-79,97,-2,15' is not longitude,latitude")]
    [DataRow("PK and no more", "damaged")]
    public void A_file_that_holds_no_usable_area_is_refused_with_the_cause(string text, string cause)
    {
        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Read(Encoding.UTF8.GetBytes(text)).ToOutline().Area).Message);
    }

    [TestMethod]
    public void A_mangled_file_is_either_read_or_refused_and_never_crashes()
    {
        var (read, refused) = (0, 0);
        var random = new Random(1);
        foreach (var original in new[] { Encoding.UTF8.GetBytes(Feature), Encoding.UTF8.GetBytes(Kml), Kmz() })
        {
            for (var trial = 0; trial < 300; trial++)
            {
                var bytes = original.ToArray();
                bytes[random.Next(bytes.Length)] = "0 9,-e[]{}\"<"u8[random.Next(12)];
                try
                {
                    read += Read(bytes).ToOutline().Area.Area > 0 ? 1 : 0;
                }
                catch (InputException)
                {
                    refused++;
                }
            }
        }

        Assert.AreEqual(900, read + refused);
        Assert.IsGreaterThan(50, Math.Min(read, refused));
    }

    private static byte[] Kmz()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            zip.CreateEntry("files/icon.png");
            using var entry = zip.CreateEntry("doc.kml").Open();
            entry.Write(Encoding.UTF8.GetBytes(Kml));
        }

        return bytes.ToArray();
    }

    private SiteFile Read(byte[] bytes)
    {
        var path = Path.Combine(folder.FullName, "site");
        File.WriteAllBytes(path, bytes);
        return SiteFile.Read(path);
    }
}
