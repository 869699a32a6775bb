using System.Xml.Linq;
using Ceibo.Common;
using Ceibo.Planning.Audit;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Output;

/// <summary>The plan for Google Earth. Names never go into a description, which it would render as HTML.</summary>
internal static class KmlWriter
{
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    public static string Write(PlanRequest request, AuditReport plan)
    {
        // KML colours are alpha, blue, green, red.
        var document = Element(
            "Document",
            Element("name", "Ceibo plan"),
            Style("coordinator", Element("IconStyle", Element("color", "ff005ed5"), Element("scale", 1.4))),
            Style("router", Element("IconStyle", Element("scale", 0.9))),
            Style("sensor", Element("IconStyle", Element("color", "ffa779cc"), Element("scale", 0.7))),
            Style("link", Element("LineStyle", Element("color", "ffe9b456"), Element("width", 2))),
            Style(
                "area",
                Element("LineStyle", Element("color", "ffffffff"), Element("width", 2)),
                Element("PolyStyle", Element("color", "30739e00"))),
            Element("ExtendedData", Data(PlanFile.SettingsKey, PlanSettings.Write(request.Limits, request.Seed).ToJsonString())),
            Element("Folder", Element("name", "Devices"), plan.Devices.Select(DeviceMark)),
            Element("Folder", Element("name", "Links"), plan.Links.Select(link => LinkMark(link, plan))),
            request.Area.IsEmpty
                ? null
                : Placemark("Area", "area", Element("MultiGeometry", Shapes.Polygons(request.Area).Select(Outline))));
        return XmlText.Of(Element("kml", document));
    }

    private static XElement DeviceMark(AuditedDevice audited)
    {
        var device = audited.Device;
        var data = Element(
            "ExtendedData",
            Data("role", device.RoleName),
            Data("hops", audited.Hops),
            Data("address", device.Address),
            Data("gateway", device.Gateway));
        return Placemark(device.Name, device.RoleName, data, Element("Point", Path([Corner(device)])));
    }

    private static XElement LinkMark(AuditedLink link, AuditReport plan)
    {
        var (from, to) = (plan.Devices[link.From].Device, plan.Devices[link.To].Device);
        var data = Element(
            "ExtendedData",
            Data("distance_m", $"{link.DistanceM:0.0}"),
            Data("terrain_loss_db", plan.Limits.Ground is null ? null : $"{link.LossDb:0.0}"),
            Data("expected_dbm", $"{link.ExpectedDbm:0.0}"),
            Data("margin_db", $"{link.MarginDb:0.0}"));
        return Placemark(
            $"{from.Name} – {to.Name}", "link", data, Element("LineString", Element("tessellate", 1), Path([Corner(from), Corner(to)])));
    }

    private static XElement Outline(Polygon polygon) => Element(
        "Polygon",
        Element("outerBoundaryIs", Element("LinearRing", Path(polygon.Shell.Coordinates))),
        polygon.Holes.Select(hole => Element("innerBoundaryIs", Element("LinearRing", Path(hole.Coordinates)))));

    private static Coordinate Corner(Device device) => new(device.Position.Lon, device.Position.Lat);

    private static XElement Path(Coordinate[] corners) =>
        Element("coordinates", string.Join(' ', corners.Select(corner => $"{XmlText.Degrees(corner.X)},{XmlText.Degrees(corner.Y)}")));

    private static XElement Placemark(string name, string style, params object[] content) =>
        Element("Placemark", Element("name", name), Element("styleUrl", $"#{style}"), content);

    private static XElement Style(string id, params object[] content) => Element("Style", new XAttribute("id", id), content);

    private static XElement? Data(string name, object? value) =>
        value is null ? null : Element("Data", new XAttribute("name", name), Element("value", value));

    private static XElement Element(string name, params object?[] content) => new(Kml + name, content);
}
