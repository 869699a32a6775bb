namespace Ceibo.Station.Storage;

/// <summary>A WHERE clause of the conditions that were asked for, with their arguments.</summary>
internal sealed class Where
{
    private readonly List<string> conditions = ["1 = 1"];
    private readonly List<object?> arguments = [];

    public object?[] Arguments => [.. arguments];

    public Where And(string condition)
    {
        conditions.Add($"({condition})");
        return this;
    }

    /// <summary>Adds a condition in which ? stands for the value, unless the value is null.</summary>
    public Where And(string condition, object? value)
    {
        if (value is null)
        {
            return this;
        }

        arguments.Add(value);
        return And(condition.Replace("?", $"${arguments.Count}", StringComparison.Ordinal));
    }

    public Where During(string column, Period? period) => And($"{column} >= ?", period?.From).And($"{column} < ?", period?.To);

    /// <summary>For a table of hourly summaries, whose key starts with the day.</summary>
    public Where DuringHours(Period period)
    {
        var (days, hours) = (period.Units(Period.DayMs), period.Units(Period.HourMs));
        return And($"day BETWEEN {days.First} AND {days.Last} AND hour BETWEEN {hours.First} AND {hours.Last}");
    }

    public override string ToString() => $"WHERE {string.Join(" AND ", conditions)}";
}
