using System.Globalization;
using Ceibo.Planning.Audit;
using CsvHelper;

namespace Ceibo.Planning.Output;

/// <summary>The plan as a list for the installers, with a column for each radio's address.</summary>
internal static class SpotTable
{
    /// <summary>A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.</summary>
    public const string FormulaStarts = "=+-@";

    private static readonly string[] Titles = ["name", "role", "lat", "lon", "hops", "address"];

    public static string Write(AuditReport plan)
    {
        // Excel reads accents wrongly without the byte-order mark.
        using var text = new StringWriter(new System.Text.StringBuilder("\uFEFF"));
        using var csv = new CsvWriter(text, CultureInfo.InvariantCulture);
        foreach (var cells in plan.Devices.Select(Cells).Prepend(Titles))
        {
            Array.ForEach(cells, csv.WriteField);
            csv.NextRecord();
        }

        csv.Flush();
        return text.ToString();
    }

    private static string[] Cells(AuditedDevice audited)
    {
        var device = audited.Device;
        var name = FormulaStarts.Contains(device.Name[0]) ? $"'{device.Name}" : device.Name;
        return
        [
            name, device.RoleName, XmlText.Degrees(device.Position.Lat), XmlText.Degrees(device.Position.Lon), $"{audited.Hops}",
            device.Address ?? "",
        ];
    }
}
