using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Survey.Tables;

namespace Ceibo.Survey.Reading;

/// <summary>Reads the rows under a header. Each row is used, passed over with a warning, or refused with its line.</summary>
internal sealed class RowReader(Header header, GeoPoint? coordinator, bool withEnds)
{
    // An average may have been rounded to a whole dB.
    private const double AverageToleranceDb = 0.51;

    // A walk of 2 km has no more, with positions to the centimetre.
    private const int MostDistances = 200_000;

    private readonly NumberReader numbers = new(header);
    private readonly PositionReader positions = new(header, coordinator);
    private readonly List<Column> names = header.All(ColumnKind.Name);
    private readonly HashSet<int> sampleIndexes = [.. header.Samples.Select(column => column.Index)];
    private readonly List<Stop> stops = [];
    private readonly Remarks remarks = new(header.Table.Name);
    private readonly List<string> warnings = [];
    private readonly HashSet<double> distances = [];
    private readonly List<(int Stop, int Line)> withoutDistance = [];

    // Columns to the left of the first title are row numbers.
    private readonly int firstTitled = header.Columns.First(column => column.Kind != ColumnKind.Untitled).Index;
    private Row? firstSigned;
    private Row? firstUnsigned;
    private bool distanceRepeats;
    private double distanceSum;
    private double signalSum;

    public SurveyData ReadAll()
    {
        foreach (var row in header.Body.Where(row => !row.IsBlank && !row.Repeats(header.TitleRow)))
        {
            RefuseSwallowedLines(row);
            if (IsRemark(row) || IsSumOfRowsAbove(row))
            {
                remarks.Add($"{header.Table.Where(row)} is not a measurement and was passed over: '{row.Label.Text}'.");
            }
            else
            {
                Read(row);
            }
        }

        SettleMissingDistances();
        if (stops.Count == 0)
        {
            throw new InputException(
                $"{header.Table.Where(header.TitleRow)}: there are no measurements under this header."
                    + (remarks.All.FirstOrDefault() is { } first ? $" {first}" : ""));
        }

        CheckSigns();
        CheckColumns();
        return new SurveyData(stops, [.. remarks.All, .. warnings]);
    }

    private bool HasDistance(Row row) => header.Distance is { } column && !row[column.Index].IsBlank;

    private void Read(Row row)
    {
        RefuseUntitledNumbers(row);
        var isPlaced = HasDistance(row) || positions.HasPosition(row);
        if (!isPlaced && !CouldContinueStop(row))
        {
            PassOverUnplaced(row);
            return;
        }

        var samples = Samples(row);
        RefuseAverageAmongSamples(row, samples);
        CheckAverage(row, samples);

        var (sent, received) = Counts(row);
        if (samples.Length == 0 && sent == 0 && !HasDistance(row))
        {
            return;
        }

        if (!isPlaced)
        {
            withoutDistance.Add((stops.Count, row.Line));
        }

        var name = names.Count == 0 ? "" : string.Join('–', names.Select(column => row[column.Index].Text).Where(text => text.Length > 0));
        var distanceM = isPlaced ? DistanceM(row) : stops[^1].DistanceM;
        var continues = stops.Count > 0 && stops[^1].DistanceM == distanceM && name.Length == 0;
        var ends = withEnds && positions.HasPosition(row) ? positions.Ends(row) : continues ? stops[^1].Ends : null;
        name = continues || (stops.Count > 0 && stops[^1].Name == name) ? stops[^1].Name : name;
        stops.Add(new Stop(distanceM, samples, sent, received, name) { Ends = ends });
    }

    /// <summary>In a table of one sample a row, a distance may be written only once, above its samples.</summary>
    private bool CouldContinueStop(Row row) => stops.Count > 0 && header is { Distance: not null, Samples: [var sample] }
        && !positions.HasPartOfPosition(row) && !(Math.Abs(row[sample.Index].Plain ?? 0) > -NumberReader.WeakestDbm);

    private void PassOverUnplaced(Row row) =>
        remarks.Add($"{header.Table.Where(row)} has no {(header.Distance is null ? "whole position" : "distance")} and was passed over.");

    private double[] Samples(Row row)
    {
        var samples = new List<double>(header.Samples.Count);
        foreach (var column in header.Samples)
        {
            if (numbers.Rssi(row, column) is { } written)
            {
                firstSigned ??= written < 0 ? row : null;
                firstUnsigned ??= written > 0 ? row : null;
                samples.Add(-Math.Abs(written));
            }
        }

        return [.. samples];
    }

    private double DistanceM(Row row)
    {
        // A measured distance overrides coordinates, which under trees are metres out.
        var distanceM = HasDistance(row) ? numbers.DistanceM(row, header.Distance!) : positions.DistanceM(row);
        distanceRepeats |= !distances.Add(distanceM) && HasDistance(row);
        return distances.Count <= MostDistances
            ? distanceM
            : throw new InputException(
                $"{header.Table.Name} is over the limit of {MostDistances:N0} different distances. Round them to a tenth of a metre.");
    }

    private (int Sent, int Received) Counts(Row row)
    {
        if (header.Sent is null || header.Received is null)
        {
            return (0, 0);
        }

        switch (numbers.Count(row, header.Sent), numbers.Count(row, header.Received))
        {
            case ({ } sent, { } received):
                return received <= sent ? (sent, received) : throw numbers.Fault(row, header.Received, $"is more than the {sent} sent");
            case (null, null):
                return (0, 0);
            default:
                remarks.Add($"{header.Table.Where(row)} has only one of the packets sent and received, so its packets were not counted.");
                return (0, 0);
        }
    }

    /// <summary>A comment, a source line, or the totals under the table.</summary>
    private bool IsRemark(Row row)
    {
        // In a table of named links, the totals row has a number in the distance column too.
        var first = row.Label;
        if (Column.MeansTotals(first.Text))
        {
            return true;
        }

        if (header.Distance is { } distance
            ? NumberReader.LooksNumeric(row[distance.Index])
            : positions.HasPosition(row) && Filled(row) > 2)
        {
            return false;
        }

        if (first.Plain is not null)
        {
            return false;
        }

        var label = Column.Of(0, first.Text);
        var isProse = Filled(row) == 1 && !NumberReader.LooksNumeric(first) && label.Words is [var word, ..] && char.IsLetter(word[0]);
        return (label.IsSummary && !positions.HasPosition(row)) || isProse || (first.Text.StartsWith('#') && !first.Text.EndsWith('!'));

        static int Filled(Row row) => row.Cells.Count(cell => !cell.IsBlank);
    }

    /// <summary>A spreadsheet's AutoSum leaves a row of totals with no label.</summary>
    private bool IsSumOfRowsAbove(Row row)
    {
        const double Tolerance = 0.051;
        var distance = header.Distance is null ? 0 : row[header.Distance.Index].Plain ?? 0;
        var signal = row[header.Samples[0].Index].Plain ?? 0;
        if (stops.Count > 1 && signal != 0 && Math.Abs(signal - signalSum) < Tolerance && Math.Abs(distance - distanceSum) < Tolerance)
        {
            return true;
        }

        distanceSum += distance;
        signalSum += signal;
        return false;
    }

    /// <summary>A quote that is never closed makes one cell of the rows that follow it.</summary>
    private void RefuseSwallowedLines(Row row)
    {
        if (header.Table.Delimiter is { } delimiter
            && row.Cells.Any(cell => cell.Text.Contains('\n') && cell.Text.Split('\n').Skip(1)
                .Any(line => line.Split(delimiter).Count(part => NumberReader.LooksNumeric(Cell.FromText(part))) > 1)))
        {
            throw new InputException($"{header.Table.Where(row)}: {Table.OpenQuote}");
        }
    }

    private void RefuseUntitledNumbers(Row row)
    {
        for (var index = firstTitled; index < row.Cells.Count; index++)
        {
            var isUntitled = index >= header.Columns.Count || header.Columns[index].Kind == ColumnKind.Untitled;
            if (isUntitled && !sampleIndexes.Contains(index) && NumberReader.LooksNumeric(row[index]))
            {
                var hint = header.Table.Delimiter == ',' ? ". If it comes from a decimal comma, use a point" : "";
                throw numbers.Fault(row, Column.Of(index, ""), $"is in a column with no title. Title the column or delete it{hint}");
            }
        }
    }

    /// <summary>In a row that is a sample short, the average slides into the last sample's column.</summary>
    private void RefuseAverageAmongSamples(Row row, double[] samples)
    {
        const double ToleranceDb = 0.051;
        if (samples is [_, _, .., var last] && !double.IsInteger(last)
            && Array.TrueForAll(samples[..^1], double.IsInteger) && Math.Abs(samples[..^1].Average() - last) <= ToleranceDb)
        {
            var column = header.Samples.Last(sample => !row[sample.Index].IsBlank);
            throw numbers.Fault(row, column, "is the average of the samples before it. Put it in a column titled Average");
        }
    }

    private void CheckAverage(Row row, double[] samples)
    {
        if (header.Average is { } column && header.Samples.Count > 1 && samples.Length > 0
            && NumberReader.LooksNumeric(row[column.Index]) && numbers.Rssi(row, column) is { } average
            && Math.Abs(-Math.Abs(average) - samples.Average()) > AverageToleranceDb)
        {
            remarks.Add(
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
    private void SettleMissingDistances()
    {
        if (withoutDistance.Count == 0)
        {
            return;
        }

        if (!distanceRepeats && stops.Count >= 2 * distances.Count)
        {
            var first = new Row(withoutDistance[0].Line, []);
            warnings.Add($"{header.Table.Where(first)} and others like it have no distance, and took the one above them.");
            return;
        }

        withoutDistance.ForEach(slip => PassOverUnplaced(new Row(slip.Line, [])));
        var slips = withoutDistance.Select(slip => stops[slip.Stop]).ToHashSet(ReferenceEqualityComparer.Instance);
        stops.RemoveAll(slips.Contains);
    }

    private void CheckColumns()
    {
        if (positions.Converted is { } system)
        {
            warnings.Add($"{header.Table.Name}: the positions were read as {system.Name}.");
        }

        if (header.Samples[0].Kind == ColumnKind.Untitled)
        {
            warnings.Add($"{header.Table.Name}: the {header.Samples.Count} untitled columns before the average were read as its samples.");
        }

        if ((header.Sent is null || header.Received is null)
            && (header.Sent ?? header.Received ?? header.Columns.FirstOrDefault(column => column.IsAboutDelivery)) is { } unused)
        {
            warnings.Add($"{header.Table.Name}: '{unused.Title}' was not used. The 50% rule needs both a sent and a received column.");
        }

        // Among the samples of a wide table, a mistyped title would otherwise cost a sample unnoticed.
        var doubtful = header.Columns.Where(column => column.Kind is ColumnKind.Unknown or ColumnKind.Sample
            && header.Samples.Count > 1 && column.Index > header.Samples[0].Index - 2 && !sampleIndexes.Contains(column.Index)
            && header.Table.Top.Any(row => row.Line > header.TitleRow.Line && NumberReader.LooksNumeric(row[column.Index])));
        warnings.AddRange(
            doubtful.Select(column => $"{header.Table.Name}: the column '{column.Title}' was not understood and was not used."));
    }
}
