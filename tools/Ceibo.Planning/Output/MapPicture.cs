using Ceibo.Planning.Audit;
using NetTopologySuite.Geometries.Utilities;
using ScottPlot;
using Envelope = NetTopologySuite.Geometries.Envelope;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace Ceibo.Planning.Output;

/// <summary>The plan at a glance: the relief, the area, what stays out of reach, the links and the numbered devices.</summary>
internal static class MapPicture
{
    private const int WidthPixels = 900;
    private const int HeightPixels = 960;
    private const int DevicesAtBaseSize = 70;
    private const double Margin = 0.04;

    private static readonly Color Reached = Color.FromHex("#DCEFE6");
    private static readonly Color[] MeshColours =
    [
        Picture.Blue, Picture.Purple, Picture.Green, Colors.Black, Color.FromHex("#7A5200"), Color.FromHex("#3A9BD5"),
    ];

    public static byte[] Draw(AuditReport plan)
    {
        var spots = plan.Devices.Select(device => plan.Plane.ToMetres(device.Device.Position))
            .Select(spot => new Coordinates(spot.X, spot.Y))
            .ToList();
        var box = new Envelope(plan.Coverage?.Area.EnvelopeInternal ?? new Envelope());
        spots.ForEach(spot => box.ExpandToInclude(spot.X, spot.Y));
        box.ExpandBy(Math.Max(Margin * box.MaxExtent, plan.Limits.LinkMaxM / 4));

        using var plot = new Plot();
        if (plan.Limits.Ground is { } ground)
        {
            ReliefLayer.Draw(plot, ground.Relief, plan.Plane, box);
        }

        if (plan.Coverage is { } coverage)
        {
            Fill(plot, coverage.Area, plan.Limits.Ground is null ? Reached : Picture.Green.WithAlpha(0.1), "Within radio reach");
            Fill(plot, coverage.Gaps, Picture.Orange, "Out of reach");
            foreach (var ring in LinearComponentExtracter.GetLines(coverage.Area))
            {
                plot.Add.ScatterLine(Corners(ring).ToArray(), Picture.Green).LineWidth = 2;
            }
        }

        var gateways = plan.Devices.Select(audited => audited.Device.Gateway).Distinct().ToList();
        Color ColourOf(Device device) =>
            plan.Count(DeviceRole.Coordinator) > 1 ? MeshColours[gateways.IndexOf(device.Gateway) % MeshColours.Length] : Picture.Blue;

        AddLinks(plot, plan, spots, ColourOf);
        AddDevices(plot, plan, spots, ColourOf);
        Label(plot, plan);
        plot.Axes.SetLimits(box.MinX, box.MaxX, box.MinY, box.MaxY);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));

        var scale = Math.Max(1, Math.Sqrt((double)spots.Count / DevicesAtBaseSize));
        return plot.GetImageBytes((int)(WidthPixels * scale), (int)(HeightPixels * scale), ImageFormat.Png);
    }

    private static void Label(Plot plot, AuditReport plan)
    {
        var reach = plan.Coverage is { } coverage
            ? $"; radio reach over {Units.Percent(coverage.Share)} of {Units.Hectares(coverage.Area.Area)}"
            : "";
        var ground = plan.Limits.Ground is { } known ? $"antennas at {known.AntennaM:0.##} m" : "ground taken as flat";
        plot.Title(
            $"{Units.Count(plan.Devices.Count, "device")}{reach}\nLinks to {plan.Limits.LinkMaxM:0.#} m, reach {plan.Limits.ReachM:0.#} "
                + $"m, {ground}");

        var origin = plan.Count(DeviceRole.Coordinator) > 1 ? plan.Devices[0].Device.Gateway : "the coordinator";
        plot.XLabel($"Metres east of {origin}");
        plot.YLabel($"Metres north of {origin}");
        plot.HideGrid();
        plot.ShowLegend(Edge.Bottom);
    }

    private static void AddLinks(Plot plot, AuditReport plan, List<Coordinates> spots, Func<Device, Color> colourOf)
    {
        foreach (var link in plan.Blocked.Concat(plan.Links))
        {
            var line = plot.Add.Line(spots[link.From], spots[link.To]);
            line.Color = link.IsUsable ? colourOf(plan.Devices[link.From].Device).WithAlpha(0.6) : Picture.Vermilion;
            line.LineWidth = 1.5f;
            line.LinePattern = link.IsUsable ? LinePattern.Solid : LinePattern.Dotted;
            line.LegendText = plan.Blocked is [var first, ..] && first == link ? "Blocked by the ground" : "";
        }
    }

    private static void AddDevices(Plot plot, AuditReport plan, List<Coordinates> spots, Func<Device, Color> colourOf)
    {
        var middleX = (spots.Min(spot => spot.X) + spots.Max(spot => spot.X)) / 2;
        var listed = new HashSet<string>();
        foreach (var (device, spot) in plan.Devices.Select(audited => audited.Device).Zip(spots))
        {
            var (kind, shape, size, colour, text) = device switch
            {
                { Role: DeviceRole.Coordinator } => ("Coordinator", MarkerShape.FilledDiamond, 20, Picture.Vermilion, device.Gateway),
                { Role: DeviceRole.Sensor } => ("Sleeping sensor", MarkerShape.FilledTriangleUp, 11, Picture.Purple, device.Name),
                { Installed: true } => ("Installed router", MarkerShape.FilledSquare, 11, Colors.Black, device.Name),
                _ => ("Planned router", MarkerShape.FilledCircle, 11, colourOf(device), device.Name[Device.RouterPrefix.Length..]),
            };
            plot.Add.Marker(spot, shape, size, colour).LegendText = listed.Add(kind) ? kind : "";
            var label = plot.Add.Text(text ?? "", spot);
            label.LabelFontSize = device.Role == DeviceRole.Sensor ? 10 : 13;
            label.LabelBold = device.Role == DeviceRole.Coordinator;

            // A long name runs towards the middle, so that it stays on the map.
            var runsWest = device.Role != DeviceRole.Router && spot.X > middleX;
            label.LabelAlignment = runsWest ? Alignment.LowerRight : Alignment.LowerLeft;
            label.OffsetX = runsWest ? -5 : 5;
            label.OffsetY = -4;
        }
    }

    private static void Fill(Plot plot, Geometry shape, Color colour, string legend)
    {
        foreach (var (index, polygon) in Shapes.Polygons(shape.Normalized()).Index())
        {
            // Holes wind against the shell, so one path that visits each and returns leaves them empty.
            var shell = Corners(polygon.Shell).ToList();
            var patch = plot.Add.Polygon([.. shell, .. polygon.Holes.SelectMany(hole => Corners(hole).Append(shell[0]))]);
            patch.FillColor = colour;
            patch.LineWidth = 0;
            patch.LegendText = index == 0 ? legend : "";
        }
    }

    private static IEnumerable<Coordinates> Corners(Geometry ring) =>
        ring.Coordinates.Select(corner => new Coordinates(corner.X, corner.Y));
}
