using ScottPlot;

namespace Ceibo.Planning.Output;

/// <summary>What the map and the profile share: their colours, and a drawing library that not every machine can run.</summary>
internal static class Picture
{
    // From the Okabe–Ito palette, which survives colour blindness.
    public static readonly Color Orange = Color.FromHex("#E69F00");
    public static readonly Color Green = Color.FromHex("#007A59");
    public static readonly Color Blue = Color.FromHex("#0072B2");
    public static readonly Color Vermilion = Color.FromHex("#D55E00");
    public static readonly Color Purple = Color.FromHex("#A0487A");

    // The library's fonts are not safe to share between threads.
    private static readonly Lock OneAtATime = new();

    /// <returns>The PNG that was written, or null after a warning.</returns>
    public static byte[]? TryWrite(Func<byte[]> draw, string path, TextWriter progress)
    {
        try
        {
            using var turn = OneAtATime.EnterScope();
            var png = draw();
            File.WriteAllBytes(path, png);

            // A bare server or container may have no fonts, and text then draws as nothing.
            if (!SkiaSharp.SKFontManager.Default.FontFamilies.Any(family => family.Length > 0))
            {
                progress.WriteLine(
                    $"warning: {Path.GetFileName(path)} has no labels, because this machine has no fonts. Install one, such as DejaVu.");
            }

            return png;
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            // The picture of an earlier plan would send people to the wrong spots.
            File.Delete(path);
            progress.WriteLine(
                $"warning: There is no {Path.GetFileName(path)}, because the drawing library does not work on this machine "
                + $"({error.GetBaseException().Message.Split(['\n', '.'])[0]}).");
            return null;
        }
    }
}
