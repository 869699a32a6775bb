using System.CommandLine;
using System.Diagnostics;
using System.IO.Compression;
using Ceibo.TestSupport;

namespace Ceibo.Benchmarks.Planning;

/// <summary>Runs the command on large files, with its heap capped. Each must give a result, or a refusal that states a limit.</summary>
internal sealed class LargeInputBenchmark : IBenchmark
{
    private const int TargetSeconds = 20;
    private const string HeapLimit = "0x20000000";
    private const int Million = 1_000_000;
    private const string Coordinator = "--coordinator=-2.153,-79.977";
    private const string PolygonStart = "<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>";
    private const string PolygonEnd = "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>";

    private static readonly (string Name, string Command, Action<string> Write)[] Inputs =
    [
        ("5000-distances.csv", "calibrate", path => Text(path, "distance,rssi\n", Walk(5000, 5000))),
        ("20000-distances.csv", "calibrate", path => Text(path, "distance,rssi\n", Walk(20_000, 20_000))),
        ("million-rows.csv", "calibrate", path => Text(path, "distance,rssi\n", Walk(Million, 20_000))),
        ("million-positions.csv", "calibrate", path => Text(path, "time,lat,lon,rssi\n", GpsWalk())),
        ("120-mb.xlsx", "calibrate", path => Workbook(path, 120)),
        ("200-mb.xlsx", "calibrate", path => Workbook(path, 200)),
        ("million-corners.geojson", "plan", path =>
            Text(path, """{"type":"Polygon","coordinates":[[""", Ring(Million, (lon, lat) => $"[{lon},{lat}],").Append("]]}"))),
        ("million-corners.kml", "plan", path => Text(path, PolygonStart, Ring(Million, KmlCorner).Append(PolygonEnd))),
        ("million-corners.gpx", "plan", path => Text(
            path, "<gpx><trk><trkseg>", Ring(Million, (lon, lat) => $"<trkpt lat='{lat}' lon='{lon}'/>").Append("</trkseg></trk></gpx>"))),
        ("nested.kml", "plan", path => Text(path, "<kml>", Enumerable.Repeat("<Folder>", 100_000))),
        ("30-mb.kmz", "plan", path => Zip(path, ("doc.kml", [PolygonStart, .. Ring(800_000, KmlCorner), PolygonEnd]))),
        ("30-mb-of-spaces.kmz", "plan", path =>
            Zip(path, ("doc.kml", [PolygonStart, new string(' ', 30 << 20), .. Ring(100, KmlCorner), PolygonEnd]))),
    ];

    public Command Build()
    {
        var only = new Option<string>("--only") { Description = "Only the inputs whose name has this in it." };
        var command = new Command("large-input", "Time calibrate and plan on large files, with a heap of 512 MB.") { only };
        command.SetAction((parsed, _) => RunAsync(parsed.GetValue(only) ?? ""));
        return command;
    }

    private static async Task<int> RunAsync(string only)
    {
        var missed = false;
        foreach (var (name, command, write) in Inputs.Where(input => input.Name.Contains(only, StringComparison.Ordinal)))
        {
            using var folder = new TempFolder();
            write(folder.PathOf(name));
            var clock = Stopwatch.StartNew();
            var result = await CeiboProcess.RunAsync(
                [command, folder.PathOf(name), Coordinator, "--out", folder.PathOf("out")],
                input: "",
                start => start.Environment["DOTNET_GCHeapHardLimit"] = HeapLimit);
            var outcome = result.ExitCode == 0 ? "result" : result.Error.Replace(folder.Path, "").Trim();
            Console.WriteLine($"{name,-24} {clock.Elapsed.TotalSeconds,5:0.0} s  {outcome}");
            missed |= clock.Elapsed.TotalSeconds > TargetSeconds
                || !(result.ExitCode == 0 || (result.ExitCode == 2 && outcome.Contains("limit", StringComparison.Ordinal)));
        }

        return missed ? 1 : 0;
    }

    private static int Rssi(double metres, Random random) => (int)(-40 - (25 * Math.Log10(metres))) + random.Next(-4, 5);

    private static IEnumerable<(double Metres, int Rssi)> Samples(int rows, int distances)
    {
        var random = new Random(1);
        return Enumerable.Range(0, rows).Select(row => (500 + (row % distances)) / 100.0).Select(metres => (metres, Rssi(metres, random)));
    }

    private static IEnumerable<string> Walk(int rows, int distances) =>
        Samples(rows, distances).Select(row => $"{row.Metres},{row.Rssi}\n");

    private static IEnumerable<string> GpsWalk() =>
        Samples(Million, 20_000).Select(row => $"2026-03-14T09:10:00Z,{-2.153 + (row.Metres / 110_574):0.0000000},-79.977,{row.Rssi}\n");

    private static string KmlCorner(double lon, double lat) => $"{lon},{lat},0 ";

    /// <summary>About 5 ha, with the ragged edge of a traced picture.</summary>
    private static IEnumerable<string> Ring(int corners, Func<double, double, string> corner) => Enumerable.Range(0, corners + 1)
        .Select(index => Math.Tau * (index % corners) / corners)
        .Select(angle => (Angle: angle, Radius: 0.00113 + (0.0001 * Math.Sin(5 * angle)) + (0.000002 * Math.Sin(900 * angle))))
        .Select(at => corner(-79.977 + (at.Radius * Math.Cos(at.Angle)), -2.153 + (at.Radius * Math.Sin(at.Angle))));

    private static void Text(string path, string start, IEnumerable<string> rest)
    {
        using var writer = File.CreateText(path);
        foreach (var part in rest.Prepend(start))
        {
            writer.Write(part);
        }
    }

    private static void Zip(string path, params (string Name, IEnumerable<string> Parts)[] entries)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (name, parts) in entries)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
            foreach (var part in parts)
            {
                writer.Write(part);
            }
        }
    }

    private static void Workbook(string path, int sizeMb)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Header =
            "<row r='1'><c r='A1' t='inlineStr'><is><t>distance</t></is></c><c r='B1' t='inlineStr'><is><t>rssi</t></is></c></row>";
        long size = 0;
        var rows = Samples(int.MaxValue, 20_000)
            .Select((row, index) => (Line: index + 2, row.Metres, row.Rssi))
            .Select(row => $"<row r='{row.Line}' spans='1:2' ht='15' customHeight='1'><c r='A{row.Line}' s='0'><v>{row.Metres}</v></c>"
                + $"<c r='B{row.Line}' s='0'><v>{row.Rssi}</v></c></row>")
            .TakeWhile(row => (size += row.Length) < sizeMb << 20);
        Zip(
            path,
            ("xl/worksheets/sheet1.xml", rows.Prepend($"<worksheet {Main}><sheetData>{Header}").Append("</sheetData></worksheet>")),
            ("xl/workbook.xml", [
                $"<workbook {Main} xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>",
                "<sheets><sheet name='Walk' sheetId='1' r:id='s'/></sheets></workbook>",
            ]),
            ("xl/_rels/workbook.xml.rels", [
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>",
                "<Relationship Id='s' Target='worksheets/sheet1.xml'/></Relationships>",
            ]));
    }
}
