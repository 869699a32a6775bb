using System.Globalization;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;

namespace Ceibo.Planning.Input;

/// <summary>Takes devices from a GPS unit's waypoints, and paths from its tracks and routes.</summary>
internal sealed class GpxReader(XmlWalk xml, SiteFile site)
{
    // A unit starts a new segment when it loses the sky for a moment, and also when it is switched on somewhere else.
    private const double LongestLostM = 100;

    public void Read()
    {
        foreach (var element in xml.Elements())
        {
            if (element == "wpt")
            {
                ReadWaypoint();
            }
            else if (element is "trk" or "rte")
            {
                ReadPath();
            }
        }
    }

    private void ReadWaypoint()
    {
        var corner = Corner();
        string? name = null;
        string? role = null;
        foreach (var element in xml.Elements())
        {
            name ??= element == "name" ? xml.Text() : null;

            // A GPS unit has types of its own, such as "user", which say nothing about the radio.
            role ??= element == "type" && xml.Text() is ("coordinator" or "router" or "sensor") and var type ? type : null;
        }

        site.AddDevice(name, role, new GeoPoint(corner.Y, corner.X), address: null);
    }

    private void ReadPath()
    {
        string? name = null;
        List<List<Coordinate>> segments = [[]];
        foreach (var element in xml.Elements())
        {
            if (element is "trkpt" or "rtept")
            {
                segments[^1].Add(Corner());
            }
            else if (element == "trkseg" && segments[^1].Count > 0)
            {
                segments.Add([]);
            }
            else if (element == "name" && segments is [[]])
            {
                name ??= xml.Text();
            }
        }

        List<List<Coordinate>> paths = [];
        foreach (var segment in segments.Where(segment => segment.Count > 0))
        {
            if (paths.Count > 0 && WalkedPath.DistanceM(paths[^1][^1], segment[0]) <= LongestLostM)
            {
                paths[^1].AddRange(segment);
            }
            else
            {
                paths.Add(segment);
            }
        }

        if (paths.Count > 1 && !paths.Exists(WalkedPath.Encloses) && paths.SelectMany(path => path).ToList() is var whole
            && WalkedPath.Encloses(whole))
        {
            site.Note($"{site.Path}: the {paths.Count} parts of a track were joined with straight lines.");
            paths = [whole];
        }

        paths.ForEach(path => site.AddLine([.. path], name));
    }

    private Coordinate Corner()
    {
        double Degrees(string name) =>
            double.TryParse(xml.Attribute(name)?.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
                ? degrees
                : throw xml.Fault($"{name}=\"{xml.Attribute(name)}\" is not in degrees with a decimal point");

        return site.System.Corner(Degrees("lon"), Degrees("lat"));
    }
}
