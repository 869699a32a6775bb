using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Tables;

namespace Ceibo.Survey.Reading;

/// <summary>Reads the rows under a header. Each row is used, passed over with a warning, or refused with its line.</summary>
internal sealed class RowReader(Header header, GeoPoint? coordinator, bool withEnds)
{
    // An average may have been rounded to a whole dB.
    private const double AverageToleranceDb = 0.51;

    private static readonly string[] TotalWords = ["total", "totals", "totales", "sum", "suma"];

    private readonly NumberReader numbers = new(header);
    private readonly PositionReader positions = new(header, coordinator);
    private readonly List<Stop> stops = [];
    private readonly List<string> warnings = [];
    private readonly HashSet<double> writtenDistances = [];
    private Row? firstSigned;
    private Row? firstUnsigned;
    private Row? firstWithoutDistance;
    private bool distanceRepeats;

    public SurveyData ReadAll()
    {
        foreach (var row in header.Body.Where(row => !row.Cells.All(cell => cell.IsBlank)))
        {
            RefuseSwallowedLines(row);
            if (IsRemark(row))
            {
                warnings.Add(
                    $"{header.Table.Where(row)} is not a measurement and was passed over: "
                        + $"'{row.Cells.First(cell => !cell.IsBlank).Text}'.");
            }
            else if (!RepeatsHeader(row))
            {
                Read(row);
            }
        }

        if (stops.Count == 0)
        {
            throw new InputException($"{header.Table.Where(header.TitleRow)}: there are no measurements under this header.");
        }

        CheckSigns();
        CheckMissingDistances();
        CheckUnusedColumns();
        return new SurveyData(stops, warnings);
    }

    private void Read(Row row)
    {
        RefuseUntitledNumbers(row);
        var written = header.Samples.Select(column => numbers.Rssi(row, column)).OfType<double>().ToList();
        firstSigned ??= written.Exists(value => value < 0) ? row : null;
        firstUnsigned ??= written.Exists(value => value > 0) ? row : null;
        var samples = written.ConvertAll(value => -Math.Abs(value));
        RefuseAverageAmongSamples(row, samples);
        CheckAverage(row, samples);

        var (sent, received) = Counts(row);
        if (samples.Count == 0 && sent == 0 && (header.Distance is null || row[header.Distance.Index].IsBlank))
        {
            return;
        }

        var name = string.Join('–', header.All(ColumnKind.Name).Select(column => row[column.Index].Text).Where(text => text.Length > 0));
        var distanceM = DistanceM(row);
        var continues = name.Length == 0 && stops.Count > 0 && stops[^1].DistanceM == distanceM;
        var ends = withEnds && positions.HasPosition(row) ? positions.Ends(row) : continues ? stops[^1].Ends : null;
        stops.Add(new Stop(distanceM, samples, sent, received, continues ? stops[^1].Name : name) { Ends = ends });
    }

    private double DistanceM(Row row)
    {
        // A measured distance overrides coordinates, which under trees are metres out.
        if (header.Distance is { } column && !row[column.Index].IsBlank)
        {
            var distanceM = numbers.DistanceM(row, column);
            distanceRepeats |= !writtenDistances.Add(distanceM);
            return distanceM;
        }

        if (positions.HasPosition(row))
        {
            return positions.DistanceM(row);
        }

        firstWithoutDistance ??= row;
        return stops.Count > 0 && header.Samples.Count == 1 && header.Distance is not null ? stops[^1].DistanceM : throw NoDistance(row);
    }

    private (int Sent, int Received) Counts(Row row)
    {
        if (header.Sent is null || header.Received is null)
        {
            return (0, 0);
        }

        return (numbers.Count(row, header.Sent), numbers.Count(row, header.Received)) switch
        {
            (null, null) => (0, 0),
            ({ } sent, { } received) =>
                received <= sent ? (sent, received) : throw numbers.Fault(row, header.Received, $"is more than the {sent} sent"),
            _ => throw new InputException($"{header.Table.Where(row)}: give both the packets sent and the packets received, or neither."),
        };
    }

    private bool RepeatsHeader(Row row) =>
        header.Columns.All(column => row[column.Index].Text.Equals(header.TitleRow[column.Index].Text, StringComparison.OrdinalIgnoreCase));

    /// <summary>A comment, a source line, or the totals under the table.</summary>
    private bool IsRemark(Row row)
    {
        var filled = row.Cells.Where(cell => !cell.IsBlank).ToList();
        var label = Column.Of(0, filled[0].Text);

        // In a table of named links, the totals row has a number in the distance column too.
        if (label.Words is [var only] && (label.Kind is ColumnKind.Average || TotalWords.Contains(only)))
        {
            return true;
        }

        if (header.Distance is { } distance
            ? NumberReader.LooksNumeric(row[distance.Index])
            : filled.Count > 2 && positions.HasPosition(row))
        {
            return false;
        }

        var isSummary = label.Kind is ColumnKind.Average || label.Words.Intersect(TotalWords).Any();
        var isProse = filled.Count == 1 && !NumberReader.LooksNumeric(filled[0]) && label.Words is [var word, ..] && char.IsLetter(word[0]);
        return isSummary || isProse || (filled[0].Text.StartsWith('#') && !filled[0].Text.EndsWith('!'));
    }

    /// <summary>A quote that is never closed makes one cell of the rows that follow it.</summary>
    private void RefuseSwallowedLines(Row row)
    {
        if (header.Table.Delimiter is { } delimiter
            && row.Cells.SelectMany(cell => cell.Text.Split('\n').Skip(1))
                .Any(line => line.Split(delimiter).Count(part => NumberReader.LooksNumeric(Cell.FromText(part))) > 1))
        {
            throw new InputException(
                $"{header.Table.Where(row)}: a quote (\") opens here and takes in the rows below. Close it or remove it.");
        }
    }

    private void RefuseUntitledNumbers(Row row)
    {
        // Columns to the left of the first title are row numbers.
        var firstTitled = header.Columns.First(column => column.Kind != ColumnKind.Untitled).Index;
        for (var index = firstTitled; index < row.Cells.Count; index++)
        {
            var column = header.Columns.ElementAtOrDefault(index) ?? Column.Of(index, "");
            if (column.Kind == ColumnKind.Untitled && !header.Samples.Contains(column) && NumberReader.LooksNumeric(row[index]))
            {
                var hint = header.Table.Delimiter == ',' ? ". If it comes from a decimal comma, use a point" : "";
                throw numbers.Fault(row, column, $"is in a column with no title. Title the column or delete it{hint}");
            }
        }
    }

    /// <summary>In a row that is a sample short, the average slides into the last sample's column.</summary>
    private void RefuseAverageAmongSamples(Row row, List<double> samples)
    {
        const double ToleranceDb = 0.051;
        if (samples is [_, _, .., var last] && !double.IsInteger(last)
            && samples[..^1].TrueForAll(double.IsInteger) && Math.Abs(samples[..^1].Average() - last) <= ToleranceDb)
        {
            var column = header.Samples.Last(sample => !row[sample.Index].IsBlank);
            throw numbers.Fault(row, column, "is the average of the samples before it. Put it in a column titled Average");
        }
    }

    private void CheckAverage(Row row, List<double> samples)
    {
        if (header.Average is { } column && header.Samples.Count > 1 && samples.Count > 0
            && NumberReader.LooksNumeric(row[column.Index]) && numbers.Rssi(row, column) is { } average
            && Math.Abs(-Math.Abs(average) - samples.Average()) > AverageToleranceDb)
        {
            warnings.Add(
                $"{header.Table.Where(row)}: the samples average {samples.Average():0.0} dBm, not {average:0.0#}. The samples were used.");
        }
    }

    private void CheckSigns()
    {
        if (firstUnsigned is not null && firstSigned is not null)
        {
            throw new InputException(
                $"{header.Table.Where(firstUnsigned)}: an RSSI has no minus sign, while others in the file do. Write them all one way.");
        }

        if (firstUnsigned is not null)
        {
            warnings.Add($"{header.Table.Name}: the RSSI has no sign, and was read as the radio reports it: 64 means -64 dBm.");
        }
    }

    /// <summary>A distance written once above its samples is a habit; one missing among repeated ones is a slip.</summary>
    private void CheckMissingDistances()
    {
        if (firstWithoutDistance is null)
        {
            return;
        }

        if (distanceRepeats || stops.Count < 2 * writtenDistances.Count)
        {
            throw NoDistance(firstWithoutDistance);
        }

        warnings.Add($"{header.Table.Where(firstWithoutDistance)} and others like it have no distance, and took the one above them.");
    }

    private void CheckUnusedColumns()
    {
        if ((header.Sent is null || header.Received is null)
            && (header.Sent ?? header.Received ?? header.Columns.FirstOrDefault(column => column.IsAboutDelivery)) is { } unused)
        {
            warnings.Add($"{header.Table.Name}: '{unused.Title}' was not used. The 50% rule needs both a sent and a received column.");
        }

        // Among the samples of a wide table, a mistyped title would otherwise cost a sample unnoticed.
        var doubtful = header.Columns.Where(column => column.Kind is ColumnKind.Unknown or ColumnKind.Sample
            && header.Samples.Count > 1 && column.Index > header.Samples[0].Index - 2 && !header.Samples.Contains(column)
            && header.Body.Any(row => NumberReader.LooksNumeric(row[column.Index])));
        warnings.AddRange(
            doubtful.Select(column => $"{header.Table.Name}: the column '{column.Title}' was not understood and was not used."));
    }

    private InputException NoDistance(Row row) =>
        new($"{header.Table.Where(row)}: this row has no distance. Fill it in or delete the row.");
}
