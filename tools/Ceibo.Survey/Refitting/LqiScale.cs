namespace Ceibo.Survey.Refitting;

/// <summary>
/// LQI rises with power along a curve that differs between radios and that no manual gives. So the curve is fitted with the
/// model, as a few straight pieces over the logit of the LQI, which stretches the top of the scale where radios compress it.
/// </summary>
internal sealed class LqiScale
{
    /// <summary>From here up an LQI says only that the link is strong.</summary>
    public const int Saturated = 250;

    private const int MostPieces = 4;
    private const int PairsPerPiece = 20;

    private static readonly double[] Logits = [.. Enumerable.Range(0, Saturated + 1).Select(lqi => Math.Log((lqi + 0.5) / (255.5 - lqi)))];

    private readonly int[] starts;

    public LqiScale(IReadOnlyList<NodePair> pairs)
    {
        var graded = pairs.Where(pair => !pair.IsCensored && pair.Lqi < Saturated).Select(pair => pair.Lqi!.Value).Order().ToList();
        var pieces = Math.Clamp(graded.Count / PairsPerPiece, 1, MostPieces);
        starts = graded.Count == 0
            ? [Saturated]
            : [.. Enumerable.Range(0, pieces).Select(piece => graded[piece * graded.Count / pieces]).Distinct()];
    }

    public int Pieces => starts.Length;

    public static int Step(double lqi) => (int)Math.Min(lqi, Saturated);

    /// <summary>The power at which each LQI begins.</summary>
    /// <param name="firstDbm">Where the first piece starts.</param>
    /// <param name="logSlopes">One for each piece. As logarithms they cannot make the curve fall.</param>
    public double[] Curve(double firstDbm, ReadOnlySpan<double> logSlopes)
    {
        var curve = new double[Logits.Length];
        curve[0] = firstDbm + (Math.Exp(logSlopes[0]) * (Logits[0] - Logits[starts[0]]));
        for (int lqi = 1, piece = 0; lqi < curve.Length; lqi++)
        {
            piece += piece + 1 < starts.Length && lqi > starts[piece + 1] ? 1 : 0;
            curve[lqi] = curve[lqi - 1] + (Math.Exp(logSlopes[piece]) * (Logits[lqi] - Logits[lqi - 1]));
        }

        return curve;
    }
}
