using Ceibo.Planning.Audit;
using NetTopologySuite.Geometries.Utilities;
using ScottPlot;
using Geometry = NetTopologySuite.Geometries.Geometry;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace Ceibo.Planning.Output;

/// <summary>The plan at a glance: the area, what stays uncovered, the links and the numbered devices.</summary>
internal static class MapPicture
{
    private const int WidthPixels = 900;
    private const int HeightPixels = 960;
    private const int DevicesAtBaseSize = 70;

    // From the Okabe–Ito palette, which survives colour blindness.
    private static readonly Color Covered = Color.FromHex("#DCEFE6");
    private static readonly Color Uncovered = Color.FromHex("#E69F00");
    private static readonly Color Border = Color.FromHex("#007A59");
    private static readonly Color Blue = Color.FromHex("#0072B2");
    private static readonly Color Vermilion = Color.FromHex("#D55E00");

    /// <summary>A bare server or container may have none, and text then draws as nothing.</summary>
    public static bool HasFonts => SkiaSharp.SKFontManager.Default.FontFamilies.Any(family => family.Length > 0);

    public static byte[] Draw(AuditReport plan)
    {
        var coverage = plan.Coverage ?? throw new ArgumentException("A map needs an area.", nameof(plan));
        var plane = LocalPlane.At(plan.Devices[0].Device.Position);
        var spots = plan.Devices.Select(device => plane.ToMetres(device.Device.Position))
            .Select(spot => new Coordinates(spot.X, spot.Y))
            .ToList();

        using var plot = new Plot();
        Fill(plot, coverage.Area, Covered, "Covered");
        Fill(plot, coverage.Gaps, Uncovered, "Not covered");
        foreach (var ring in LinearComponentExtracter.GetLines(coverage.Area))
        {
            plot.Add.ScatterLine(Corners(ring).ToArray(), Border).LineWidth = 2;
        }

        foreach (var link in plan.Links)
        {
            var line = plot.Add.Line(spots[link.From], spots[link.To]);
            line.Color = Blue.WithAlpha(0.6);
            line.LineWidth = 1.5f;
        }

        AddDevices(plot, plan, spots);
        plot.Title(
            $"{Units.Count(spots.Count, "device")} for {Units.Percent(coverage.Share)} of {Units.Hectares(coverage.Area.Area)} (links to "
                + $"{plan.Limits.LinkMaxM:0.#} m, reach {plan.Limits.ReachM:0.#} m)");
        plot.XLabel("Metres east of the coordinator");
        plot.YLabel("Metres north of the coordinator");
        plot.HideGrid();
        plot.ShowLegend(Edge.Bottom);
        plot.Axes.Margins(0.05, 0.05);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));

        var scale = Math.Max(1, Math.Sqrt((double)spots.Count / DevicesAtBaseSize));
        return plot.GetImageBytes((int)(WidthPixels * scale), (int)(HeightPixels * scale), ImageFormat.Png);
    }

    private static void AddDevices(Plot plot, AuditReport plan, List<Coordinates> spots)
    {
        var listed = new HashSet<string>();
        foreach (var (device, spot) in plan.Devices.Select(audited => audited.Device).Zip(spots))
        {
            var (kind, shape, size, colour) = device switch
            {
                { Role: DeviceRole.Coordinator } => ("Coordinator", MarkerShape.FilledDiamond, 20, Vermilion),
                { Installed: true } => ("Installed router", MarkerShape.FilledSquare, 11, Colors.Black),
                _ => ("Planned router", MarkerShape.FilledCircle, 11, Blue),
            };
            plot.Add.Marker(spot, shape, size, colour).LegendText = listed.Add(kind) ? kind : "";
            if (device.Role == DeviceRole.Router)
            {
                var label = plot.Add.Text(device.Installed ? device.Name : device.Name[Device.RouterPrefix.Length..], spot);
                label.LabelFontSize = 13;
                label.LabelAlignment = Alignment.LowerLeft;
                label.OffsetX = 5;
                label.OffsetY = -4;
            }
        }
    }

    private static void Fill(Plot plot, Geometry shape, Color colour, string legend)
    {
        foreach (var (index, polygon) in PolygonExtracter.GetPolygons(shape.Normalized())
            .Cast<Polygon>()
            .Where(polygon => !polygon.IsEmpty)
            .Index())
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
