using Ceibo.Common;
using Ceibo.Planning.Audit;
using ScottPlot;
using Coordinates = ScottPlot.Coordinates;

namespace Ceibo.Planning.Output;

/// <summary>One link from the side: the ground, the antennas, the line of sight and the first Fresnel zone around it.</summary>
internal static class ProfilePicture
{
    private const int WidthPixels = 900;
    private const int HeightPixels = 520;

    private static readonly Color Earth = Color.FromHex("#C9B28A");

    public static void Write(LinkProfile profile, string path, TextWriter progress)
    {
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--out takes the name of a .png file, not '{path}'.");
        }

        if (Picture.TryWrite(() => Draw(profile), path, progress) is not null)
        {
            progress.WriteLine($"Wrote {path}.");
        }
    }

    private static byte[] Draw(LinkProfile profile)
    {
        var (points, link) = (profile.Points, profile.Link);
        Coordinates[] Line(Func<ProfilePoint, double> heightM) =>
            [.. points.Select(point => new Coordinates(point.DistanceM, heightM(point)))];

        var (ground, over, under) = (Line(point => point.GroundM), Line(point => point.SightM + point.FresnelM),
            Line(point => point.SightM - point.FresnelM));
        var (lowestM, highestM) = (ground.Concat(under).Min(point => point.Y), ground.Concat(over).Max(point => point.Y));
        var marginM = (highestM - lowestM) / 8;
        var colour = link.IsUsable ? Picture.Blue : Picture.Vermilion;

        using var plot = new Plot();
        Fill(plot, [.. ground, new(link.DistanceM, lowestM - marginM), new(0, lowestM - marginM)], Earth, "Ground");
        Fill(plot, [.. over, .. under.Reverse()], colour.WithAlpha(0.2), "First Fresnel zone");
        var sight = plot.Add.ScatterLine(Line(point => point.SightM), colour);
        (sight.LineWidth, sight.LegendText) = (2, "Line of sight");
        foreach (var (end, name, side) in new[]
        {
            (points[0], profile.From.Name, Alignment.LowerLeft), (points[^1], profile.To.Name, Alignment.LowerRight),
        })
        {
            var mast = plot.Add.Line(end.DistanceM, end.GroundM, end.DistanceM, end.SightM);
            (mast.Color, mast.LineWidth) = (Colors.Black, 3);
            var label = plot.Add.Text(name, end.DistanceM, end.SightM);
            (label.LabelAlignment, label.OffsetY, label.LabelFontSize) = (side, -8, 13);
        }

        plot.Title($"{link.DistanceM:0.0} m; the ground costs {link.LossDb:0.0} dB, leaving {link.ExpectedDbm:0.0} dBm; {profile.Verdict}");
        plot.XLabel("Metres along the link");
        plot.YLabel("Height, m");
        plot.ShowLegend(Edge.Bottom);
        plot.Axes.SetLimits(-link.DistanceM / 40, link.DistanceM * 41 / 40, lowestM - marginM, highestM + marginM);
        return plot.GetImageBytes(WidthPixels, HeightPixels, ImageFormat.Png);
    }

    private static void Fill(Plot plot, Coordinates[] outline, Color colour, string legend)
    {
        var patch = plot.Add.Polygon(outline);
        (patch.FillColor, patch.LineWidth, patch.LegendText) = (colour, 0, legend);
    }
}
