using Ceibo.Common;
using Ceibo.Survey.Reading;

namespace Ceibo.Survey.Walk;

/// <summary>
/// The CSV of a guided survey: one sample a row, with a stop's packet counts on its first row.
/// Stops are only ever added, and each is on disk before the next begins.
/// </summary>
internal sealed class SurveyLog(string path)
{
    public const string HeaderLine = "distance_m,rssi_dbm,sent,received";

    public string Path => path;

    public static string Lines(Stop stop)
    {
        IEnumerable<string> samples = stop.SamplesDbm.Count == 0 ? [""] : stop.SamplesDbm.Select(dbm => $"{dbm:0.##}");
        return string.Concat(
            samples.Select((dbm, index) => $"{stop.DistanceM:0.##},{dbm},{(index == 0 ? $"{stop.Sent},{stop.Received}" : ",")}\n"));
    }

    /// <summary>The stops of an earlier walk, in the order walked.</summary>
    public List<Stop> ReadStops() => ExistingText().Trim() == HeaderLine ? [] : SurveyFile.Read(path).ByLink();

    /// <summary>Finds out now, rather than after the first stop, whether the file can be written.</summary>
    public void Open() => TextFile.WriteAtomically(path, ExistingText());

    public void Append(Stop stop) => TextFile.WriteAtomically(path, ExistingText() + Lines(stop));

    private string ExistingText()
    {
        var text = System.IO.Path.Exists(path) ? TextFile.Read(path) : "";
        if (string.IsNullOrWhiteSpace(text))
        {
            return HeaderLine + "\n";
        }

        if (text.Split('\n')[0].TrimEnd() != HeaderLine)
        {
            throw new InputException(
                $"{path} exists and does not start with {HeaderLine}, so stops cannot be added to it. Name another file.");
        }

        return text.EndsWith('\n') ? text : text + "\n";
    }
}
