using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Ceibo.Planning.Search;

/// <summary>
/// An area as evenly spaced lines from west to east. Measuring what discs leave of them is exact along each line,
/// and hundreds of times quicker than an overlay of polygons.
/// </summary>
internal sealed class Scanlines
{
    private readonly List<double>[] crossings;

    public Scanlines(Geometry area, double wantedStepM)
    {
        var box = area.EnvelopeInternal;
        var count = (int)Math.Ceiling(box.Height / wantedStepM);
        StepM = wantedStepM;
        FirstY = count == 0 ? 0 : box.Centre.Y - ((count - 1) * StepM / 2);
        crossings = [.. Enumerable.Range(0, count).Select(_ => new List<double>())];
        foreach (var ring in PolygonExtracter.GetPolygons(area).SelectMany(LinearComponentExtracter.GetLines))
        {
            foreach (var (from, to) in ring.Coordinates.Zip(ring.Coordinates.Skip(1)))
            {
                for (var line = LineAbove(Math.Min(from.Y, to.Y)); line < LineAbove(Math.Max(from.Y, to.Y)); line++)
                {
                    crossings[line].Add(from.X + ((to.X - from.X) * (FirstY + (line * StepM) - from.Y) / (to.Y - from.Y)));
                }
            }
        }

        Array.ForEach(crossings, line => line.Sort());
    }

    public double FirstY { get; }

    public double StepM { get; }

    public int Count => crossings.Length;

    /// <summary>The stretches of one line that are inside the area.</summary>
    public IEnumerable<(double West, double East)> Stretches(int line) => crossings[line].Chunk(2).Select(ends => (ends[0], ends[1]));

    public double UncoveredM2(IEnumerable<Spot> spots, double radiusM)
    {
        Spot[] discs = [.. spots.OrderBy(spot => spot.Y)];
        var (wests, easts) = (new double[discs.Length], new double[discs.Length]);
        var (first, uncoveredM) = (0, 0.0);
        for (var line = 0; line < Count; line++)
        {
            var y = FirstY + (line * StepM);
            while (first < discs.Length && discs[first].Y <= y - radiusM)
            {
                first++;
            }

            var chords = 0;
            for (var disc = first; disc < discs.Length && discs[disc].Y < y + radiusM; disc++, chords++)
            {
                var half = Math.Sqrt(Math.Max(0, (radiusM * radiusM) - ((y - discs[disc].Y) * (y - discs[disc].Y))));
                (wests[chords], easts[chords]) = (discs[disc].X - half, discs[disc].X + half);
            }

            Array.Sort(wests, easts, 0, chords);
            uncoveredM += Uncovered(crossings[line], wests.AsSpan(0, chords), easts);
        }

        return uncoveredM * StepM;
    }

    private static double Uncovered(List<double> ends, ReadOnlySpan<double> wests, double[] easts)
    {
        var (chord, coveredTo, lengthM) = (0, double.NegativeInfinity, 0.0);
        for (var end = 0; end < ends.Count; end += 2)
        {
            coveredTo = Math.Max(coveredTo, ends[end]);
            for (; chord < wests.Length && wests[chord] < ends[end + 1]; chord++)
            {
                lengthM += Math.Max(0, wests[chord] - coveredTo);
                coveredTo = Math.Max(coveredTo, easts[chord]);
            }

            lengthM += Math.Max(0, ends[end + 1] - coveredTo);
        }

        return lengthM;
    }

    private int LineAbove(double y) => Math.Clamp((int)Math.Ceiling((y - FirstY) / StepM), 0, Count);
}
