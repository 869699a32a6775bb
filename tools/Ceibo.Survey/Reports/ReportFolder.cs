using Ceibo.Common;

namespace Ceibo.Survey.Reports;

/// <summary>Writes a calibration's files. Only the plots need native code, so the rest is written even where that cannot load.</summary>
internal static class ReportFolder
{
    /// <summary>Returns the path of the folder's calibration.json.</summary>
    public static string Create(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"--out takes a folder, and '{folder}' is not one.");
        }

        Directory.CreateDirectory(folder);
        return Path.Combine(folder, "calibration.json");
    }

    public static void Write(string folder, CalibrationResult result, TextWriter progress)
    {
        var jsonPath = Create(folder);
        var reportPath = Path.Combine(folder, "report.html");
        TextFile.WriteAtomically(jsonPath, CalibrationJson.Write(result));
        TextFile.WriteAtomically(reportPath, HtmlReport.Write(result, TryDraw(result, progress)));
        progress.WriteLine($"Wrote {reportPath} and {jsonPath}.");
    }

    private static List<Figure> TryDraw(CalibrationResult result, TextWriter progress)
    {
        try
        {
            return new Plots(result).Draw();
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            var cause = error.GetBaseException().Message.Split(['\n', '.'])[0];
            progress.WriteLine($"warning: The report has no plots, because the drawing library does not work on this machine ({cause}).");
            return [];
        }
    }
}
