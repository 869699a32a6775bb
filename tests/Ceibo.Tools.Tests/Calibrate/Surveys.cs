using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using Ceibo.Survey.Fitting;
using Ceibo.Survey.Models;
using Ceibo.Survey.Reading;

namespace Ceibo.Tools.Tests.Calibrate;

/// <summary>Surveys for the tests. The study's measurements are those of Avellán Beltrán and Madrid Mosquera (ESPOL, 2018).</summary>
internal static class Surveys
{
    public static SurveyData Study { get; } = SurveyFile.Read(Example("prosperina-survey.csv"));

    public static SurveyData StudyLinks { get; } = SurveyFile.Read(Example("prosperina-links.csv"));

    public static SurveyData Parse(string text) => SurveyFile.Parse("survey.csv", Encoding.UTF8.GetBytes(text));

    public static Calibration Calibrate(SurveyData survey, FitMethod method = FitMethod.LeastSquares) =>
        new(survey, new SurveyRadio(), method);

    /// <summary>The smallest xlsx that holds these sheets. A null cell is left out, as Excel leaves it.</summary>
    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets)
    {
        XNamespace main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        XNamespace office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        XNamespace package = "http://schemas.openxmlformats.org/package/2006/relationships";

        XElement? Cell(object? value, string reference) => value switch
        {
            null => null,
            string text =>
                new(main + "c", new XAttribute("r", reference), new XAttribute("t", "inlineStr"), new XElement(
                    main + "is", new XElement(main + "t", text))),
            _ => new(main + "c", new XAttribute("r", reference), new XElement(main + "v", value)),
        };

        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, XElement content)
            {
                using var entry = zip.CreateEntry(name).Open();
                content.Save(entry);
            }

            var list = new XElement(main + "sheets");
            var relations = new XElement(package + "Relationships");
            foreach (var (index, (name, rows)) in sheets.Index())
            {
                var target = $"worksheets/sheet{index + 1}.xml";
                list.Add(
                    new XElement(
                        main + "sheet",
                        new XAttribute("name", name),
                        new XAttribute("sheetId", index + 1),
                        new XAttribute(office + "id", $"s{index}")));
                relations.Add(new XElement(package + "Relationship", new XAttribute("Id", $"s{index}"), new XAttribute("Target", target)));
                var lines = rows.Select((row, line) => new XElement(
                    main + "row",
                    new XAttribute("r", line + 1),
                    row.Select((value, column) => Cell(value, $"{(char)('A' + column)}{line + 1}"))));
                Add($"xl/{target}", new XElement(main + "worksheet", new XElement(main + "sheetData", lines)));
            }

            Add("xl/workbook.xml", new XElement(main + "workbook", list));
            Add("xl/_rels/workbook.xml.rels", relations);
        }

        return bytes.ToArray();
    }

    private static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "../../../../examples", name);
}
