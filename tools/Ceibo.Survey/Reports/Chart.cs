using System.Globalization;
using System.Xml.Linq;
using ScottPlot;

namespace Ceibo.Survey.Reports;

/// <summary>
/// One SVG plot against distance. ScottPlot draws the data, but every label is added as SVG text for
/// the browser to set: on a machine with no fonts ScottPlot would leave them out.
/// </summary>
internal sealed class Chart : IDisposable
{
    private const int WidthPx = 860;
    private const int LegendRowPx = 22;
    private const int MostTicks = 9;

    private static readonly PixelPadding Margins = new(left: 62, right: 230, bottom: 48, top: 12);
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly Plot plot = new();
    private readonly List<(string Mark, string Text, Color Colour)> legend = [];

    public void Dots(string label, IEnumerable<(double X, double Y)> points, string colour, float sizePx)
    {
        Coordinates[] coordinates = [.. Thinned([.. points]).Select(point => new Coordinates(point.X, point.Y))];
        if (coordinates.Length > 0)
        {
            plot.Add.ScatterPoints(coordinates, Color.FromHex(colour)).MarkerSize = sizePx;
            legend.Add(("●", label, Color.FromHex(colour)));
        }
    }

    public void Curve(string label, Func<double, double> function, double fromX, double toX, string colour, float widthPx)
    {
        const int Steps = 150;
        Coordinates[] coordinates = [.. Enumerable.Range(0, Steps + 1)
            .Select(step => fromX * Math.Pow(toX / fromX, (double)step / Steps))
            .Select(x => new Coordinates(x, function(x)))];
        plot.Add.ScatterLine(coordinates, Color.FromHex(colour)).LineWidth = widthPx;
        legend.Add(("▬", label, Color.FromHex(colour)));
    }

    public void Band(string label, double fromX, double toX, string colour)
    {
        plot.Add.HorizontalSpan(fromX, toX, Color.FromHex(colour).WithAlpha(0.18)).LineWidth = 0;
        legend.Add(("■", label, Color.FromHex(colour).WithAlpha(0.4)));
    }

    public string ToSvg(string yTitle, double maxX, double minY, double maxY, int heightPx)
    {
        var xTicks = Ticks(0, maxX);
        var yTicks = Ticks(minY, maxY);
        plot.Axes.SetLimits(0, maxX, minY, maxY);
        plot.Axes.Bottom.SetTicks(xTicks, [.. xTicks.Select(_ => "")]);
        plot.Axes.Left.SetTicks(yTicks, [.. yTicks.Select(_ => "")]);
        plot.Layout.Fixed(Margins);

        var image = XElement.Parse(plot.GetSvgXml(WidthPx, heightPx));
        var area = plot.LastRender.DataRect;
        var labels = new XElement(Svg + "g", new XAttribute("style", "font:13px sans-serif;fill:#222"));
        labels.Add(xTicks.Select(x => Text(Format(x), plot.GetPixel(new Coordinates(x, minY)).X, area.Bottom + 19, "middle")));
        labels.Add(yTicks.Select(y => Text(Format(y), area.Left - 8, plot.GetPixel(new Coordinates(0, y)).Y + 4, "end")));
        labels.Add(Text("Distance (m)", area.HorizontalCenter, heightPx - 8, "middle"));
        labels.Add(Text(yTitle, -area.VerticalCenter, 16, "middle", new XAttribute("transform", "rotate(-90)")));
        foreach (var (row, (mark, text, colour)) in legend.Index())
        {
            var y = area.Top + 14 + (row * LegendRowPx);
            labels.Add(Text(mark, area.Right + 22, y, "middle", new XAttribute("style", $"fill:{colour.ToStringRGBA()}")));
            labels.Add(Text(text, area.Right + 36, y, "start"));
        }

        image.Add(labels);
        image.SetAttributeValue("viewBox", $"0 0 {WidthPx} {heightPx}");
        return image.ToString(SaveOptions.DisableFormatting);
    }

    public void Dispose() => plot.Dispose();

    /// <summary>Of many dots, one is drawn for each place. The rest would lie under it.</summary>
    private static IEnumerable<(double X, double Y)> Thinned((double X, double Y)[] points)
    {
        const int Places = 100;
        if (points.Length <= Places * Places / 2)
        {
            return points;
        }

        var stepX = (points.Max(point => point.X) - points.Min(point => point.X)) / Places;
        var stepY = (points.Max(point => point.Y) - points.Min(point => point.Y)) / Places;
        return points.DistinctBy(point => (Math.Round(point.X / stepX), Math.Round(point.Y / stepY)));
    }

    private static string Format(double value) => (value + 0.0).ToString("0.###", CultureInfo.InvariantCulture);

    private static XElement Text(string text, float x, float y, string anchor, XAttribute? extra = null) =>
        new(Svg + "text", new XAttribute("x", x), new XAttribute("y", y), new XAttribute("text-anchor", anchor), extra, text);

    private static double[] Ticks(double min, double max)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10((max - min) / MostTicks)));
        double[] steps = [decade, 2 * decade, 5 * decade, 10 * decade];
        var step = steps.First(candidate => (max - min) / candidate <= MostTicks);
        var first = Math.Ceiling(min / step);
        return [.. Enumerable.Range(0, MostTicks + 1).Select(index => (first + index) * step).Where(tick => tick <= max)];
    }
}
