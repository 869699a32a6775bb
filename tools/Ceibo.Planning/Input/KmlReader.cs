using System.Globalization;
using System.Text;
using Ceibo.Common;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>Takes outlines, paths and devices from KML.</summary>
internal sealed class KmlReader(XmlWalk xml, SiteFile site)
{
    private const int LongestTuple = 200;

    public void ReadDocument()
    {
        foreach (var element in xml.Elements())
        {
            if (element == "Placemark")
            {
                ReadPlacemark();
            }
            else if (element is "Data" or "SimpleData")
            {
                ReadData(element, []);
            }
        }
    }

    public void ReadPlacemark()
    {
        string? name = null;
        Dictionary<string, string> data = [];
        List<Coordinate> points = [];
        List<Coordinate[]> lines = [];
        foreach (var element in xml.Elements())
        {
            switch (element)
            {
                case "name":
                    name ??= xml.Text();
                    break;
                case "Data" or "SimpleData":
                    ReadData(element, data);
                    break;
                case "Polygon":
                    ReadPolygon();
                    break;
                case "LineString" or "LinearRing":
                    lines.Add(Corners(element));
                    break;
                case "Track":
                    lines.Add([.. xml.Elements().Where(part => part == "coord").Select(_ => xml.Text()).Where(text => text.Length > 0)
                        .Select(text => Corner(string.Join(',', text.Split(' ', StringSplitOptions.RemoveEmptyEntries)), xml.Line))]);
                    break;
                case "Point":
                    points.AddRange(Corners(element));
                    break;
            }
        }

        lines.ForEach(line => site.AddLine(line, name));
        points.ForEach(point => site.AddDevice(
            name,
            data.GetValueOrDefault("role"),
            new GeoPoint(point.Y, point.X),
            data.GetValueOrDefault("address"),
            data.GetValueOrDefault("gateway")));
    }

    private void ReadData(string element, Dictionary<string, string> data)
    {
        var key = xml.Attribute("name")?.ToLowerInvariant();
        if (key is not ("role" or "address" or "gateway" or PlanFile.SettingsKey))
        {
            return;
        }

        var value = element == "SimpleData"
            ? xml.Text()
            : string.Concat(xml.Elements().Where(part => part == "value").Select(_ => xml.Text()));
        data.TryAdd(key, value);

        // An office's own map may have a field of that name too.
        if (key == PlanFile.SettingsKey && value.StartsWith('{'))
        {
            site.Limits ??= PlanSettings.Read(JsonInput.Parse(value, site.Path), site.Path);
        }
    }

    private void ReadPolygon()
    {
        var line = xml.Line;
        Coordinate[]? outer = null;
        List<Coordinate[]> holes = [];
        foreach (var element in xml.Elements())
        {
            if (element == "outerBoundaryIs")
            {
                outer ??= Corners(element);
            }
            else if (element == "innerBoundaryIs")
            {
                holes.AddRange(xml.Elements().Where(ring => ring == "LinearRing").Select(Corners));
            }
        }

        site.AddPolygon([outer ?? throw xml.Fault("the polygon has no outer boundary", line), .. holes]);
    }

    private Coordinate[] Corners(string shape)
    {
        var line = xml.Line;
        var lists = xml.Elements().Where(element => element == "coordinates").Select(_ => Tuples()).ToList();
        return lists.FirstOrDefault() ?? throw xml.Fault($"<{shape}> has no coordinates", line);
    }

    /// <summary>White space ends a tuple, unless it stands beside a comma.</summary>
    private Coordinate[] Tuples()
    {
        var (line, tuple, afterSpace) = (xml.Line, new StringBuilder(), false);
        List<Coordinate> corners = [];
        foreach (var character in xml.Characters())
        {
            if (!char.IsWhiteSpace(character))
            {
                if (tuple.Length > LongestTuple || (afterSpace && character != ',' && tuple.Length > 0 && tuple[^1] != ','))
                {
                    corners.Add(Corner(tuple.ToString(), line));
                    tuple.Clear();
                }

                tuple.Append(character);
            }

            afterSpace = char.IsWhiteSpace(character);
        }

        return tuple.Length == 0 ? [.. corners] : [.. corners, Corner(tuple.ToString(), line)];
    }

    private Coordinate Corner(string tuple, int line) => tuple.Length <= LongestTuple
        && tuple.Replace('−', '-').Split(',') is { Length: 2 or 3 } parts
        && double.TryParse(parts[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var lon)
        && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out var lat)
        ? site.System.Corner(lon, lat)
        : throw xml.Fault($"'{tuple}' is not longitude,latitude with decimal points", line);
}
