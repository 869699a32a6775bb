using System.Xml.Linq;

namespace Ceibo.Planning.Output;

/// <summary>The plan as waypoints, for whoever walks to each spot with a GPS.</summary>
internal static class GpxWriter
{
    private static readonly XNamespace Gpx = "http://www.topografix.com/GPX/1/1";

    public static string Write(IEnumerable<Device> devices) =>
        XmlText.Of(
            new XElement(Gpx + "gpx", new XAttribute("version", "1.1"), new XAttribute("creator", "ceibo"), devices.Select(Waypoint)));

    private static XElement Waypoint(Device device) => new(
        Gpx + "wpt",
        new XAttribute("lat", XmlText.Degrees(device.Position.Lat)),
        new XAttribute("lon", XmlText.Degrees(device.Position.Lon)),
        new XElement(Gpx + "name", device.Name),
        new XElement(Gpx + "type", device.RoleName));
}
