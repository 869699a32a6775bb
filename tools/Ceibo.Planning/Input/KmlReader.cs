using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Ceibo.Common;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>
/// Takes outlines and devices from KML, and devices from GPX. Elements are matched without their namespace,
/// of which Google Earth has written several over the years.
/// </summary>
internal static partial class KmlReader
{
    public static void Read(string text, SiteFile site)
    {
        var root = Parse(text, site);
        if (root.Name.LocalName == "gpx")
        {
            ReadWaypoints(root, site);
            return;
        }

        if (root.Name.LocalName is not ("kml" or "Document" or "Folder" or "Placemark"))
        {
            throw site.Fault($"this is not KML: it starts with <{root.Name.LocalName}>");
        }

        foreach (var placemark in Below(root, "Placemark"))
        {
            var name = Below(placemark, "name").FirstOrDefault()?.Value;
            site.Shapes.AddRange(Below(placemark, "Polygon").Select(polygon => ReadPolygon(polygon, site)));
            site.Shapes.AddRange(
                Below(placemark, "LineString")
                    .Select(line => Corners(line, site))
                    .Where(line => line.Length > 1)
                    .Select(line => new LineString(line) { UserData = name }));
            foreach (var corner in Below(placemark, "Point").SelectMany(point => Corners(point, site)))
            {
                var position = site.Position(corner.Y, corner.X);
                site.AddDevice(name, Data(placemark, "role"), position, Data(placemark, "address"), Data(placemark, "gateway"));
            }
        }

        if (Data(root, PlanFile.SettingsKey) is { } plan)
        {
            site.Limits = PlanSettings.Read(JsonInput.Parse(plan, site.Path), site.Path);
        }
    }

    private static void ReadWaypoints(XElement gpx, SiteFile site)
    {
        foreach (var waypoint in Below(gpx, "wpt"))
        {
            var corner = Corner($"{waypoint.Attribute("lon")?.Value},{waypoint.Attribute("lat")?.Value}", waypoint, site);

            // A GPS unit has types of its own, such as "user", which say nothing about the radio.
            var role = Below(waypoint, "type").FirstOrDefault(type => type.Value is "coordinator" or "router" or "sensor")?.Value;
            site.AddDevice(Below(waypoint, "name").FirstOrDefault()?.Value, role, new GeoPoint(corner.Y, corner.X), address: null);
        }
    }

    private static XElement Parse(string text, SiteFile site)
    {
        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw site.Fault($"not valid XML. {error.Message.TrimEnd('.')}");
        }
    }

    private static IEnumerable<XElement> Below(XElement parent, string name) =>
        parent.DescendantsAndSelf().Where(element => element.Name.LocalName == name);

    private static string? Data(XElement parent, string name) => Below(parent, "Data").Concat(Below(parent, "SimpleData"))
        .FirstOrDefault(data => name.Equals((string?)data.Attribute("name"), StringComparison.OrdinalIgnoreCase)) is { } found
        ? (Below(found, "value").FirstOrDefault() ?? found).Value
        : null;

    private static Polygon ReadPolygon(XElement polygon, SiteFile site)
    {
        var outer = Below(polygon, "outerBoundaryIs").FirstOrDefault() ?? throw Fault(polygon, "the polygon has no outer boundary", site);
        var holes = Below(polygon, "innerBoundaryIs").SelectMany(boundary => Below(boundary, "LinearRing"));
        return new Polygon(Ring(outer, site), [.. holes.Select(hole => Ring(hole, site))]);
    }

    private static LinearRing Ring(XElement ring, SiteFile site)
    {
        var corners = Corners(ring, site);
        if (corners.Distinct().Count() < 3)
        {
            throw Fault(ring, "an outline needs at least three corners", site);
        }

        return new LinearRing(corners[0].Equals2D(corners[^1]) ? corners : [.. corners, corners[0]]);
    }

    private static Coordinate[] Corners(XElement shape, SiteFile site)
    {
        var element = Below(shape, "coordinates").FirstOrDefault()
            ?? throw Fault(shape, $"<{shape.Name.LocalName}> has no coordinates", site);
        var tuples = SpacedComma().Replace(element.Value, ",").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return [.. tuples.Select(tuple => Corner(tuple, element, site))];
    }

    private static Coordinate Corner(string tuple, XElement element, SiteFile site)
    {
        if (tuple.Replace('−', '-').Split(',') is not { Length: 2 or 3 } parts
            || !double.TryParse(parts[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var lon)
            || !double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out var lat))
        {
            throw Fault(element, $"'{tuple}' is not longitude,latitude with decimal points", site);
        }

        var position = site.Position(lat, lon);
        return new Coordinate(position.Lon, position.Lat);
    }

    private static InputException Fault(XElement element, string cause, SiteFile site) =>
        new($"{site.Path}, line {((IXmlLineInfo)element).LineNumber}: {cause}.");

    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex SpacedComma();
}
