using System.Globalization;

namespace Ceibo.Station.Storage;

/// <summary>A reading's values as one column holds them: a JSON object keyed by the sensors' numbers, such as {"7":21.5,"8":80}.</summary>
internal static class StoredValues
{
    public static string Write(IEnumerable<(long Sensor, double Value)> values) =>
        $"{{{string.Join(',', values.Select(pair => string.Create(CultureInfo.InvariantCulture, $"\"{pair.Sensor}\":{pair.Value}")))}}}";

    public static List<(long Sensor, double Value)> Read(string? column)
    {
        var values = new List<(long, double)>();
        var members = column.AsSpan().Trim("{}");
        foreach (var range in members.Split(','))
        {
            var member = members[range];
            if (member.IndexOf(':') is > 0 and var colon)
            {
                values.Add((
                    long.Parse(member[..colon].Trim('"'), CultureInfo.InvariantCulture),
                    double.Parse(member[(colon + 1)..], CultureInfo.InvariantCulture)));
            }
        }

        return values;
    }
}
