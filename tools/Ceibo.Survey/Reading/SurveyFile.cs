using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Tables;

namespace Ceibo.Survey.Reading;

/// <summary>The way in for surveys and link tables, in whichever format they were saved.</summary>
internal static class SurveyFile
{
    public static SurveyData Read(string path, GeoPoint? coordinator = null, string? sheet = null, bool withEnds = false) =>
        Parse(path, TextFile.ReadBytes(path), coordinator, sheet, withEnds);

    public static SurveyData Parse(string name, byte[] bytes, GeoPoint? coordinator = null, string? sheet = null, bool withEnds = false)
    {
        var headers = TableFile.Readings(name, bytes, sheet).Select(Header.Find).OfType<Header>();
        var header = headers.FirstOrDefault()
            ?? throw new InputException($"{name} has no header that names a distance and an RSSI. "
                + "Start the table with a line such as: distance_m,rssi_dbm");

        if (header.Table.Delimiter is null && headers.Skip(1).FirstOrDefault() is { } second)
        {
            throw new InputException($"There is a table in both {header.Table.Name} and {second.Table.Name}. "
                + "Choose the survey with --sheet, or save the one sheet as a file of its own.");
        }

        return new RowReader(header, coordinator, withEnds).ReadAll();
    }
}
