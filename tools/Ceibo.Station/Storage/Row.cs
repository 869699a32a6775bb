using System.Data.Common;
using System.Globalization;

namespace Ceibo.Station.Storage;

/// <summary>One row of a result, whose columns are taken in order. It hides that the two databases give sums different types.</summary>
internal sealed class Row(DbDataReader reader)
{
    private int column;

    public bool Advance()
    {
        column = 0;
        return reader.Read();
    }

    public long Whole() => reader.GetInt64(column++);

    public long? WholeOrNull() => SkipNull() ? null : Whole();

    public bool Flag() => Whole() != 0;

    public double Number() => Convert.ToDouble(reader.GetValue(column++), CultureInfo.InvariantCulture);

    public double? NumberOrNull() => SkipNull() ? null : Number();

    public string Text() => reader.GetString(column++);

    public string? TextOrNull() => SkipNull() ? null : Text();

    private bool SkipNull()
    {
        var isNull = reader.IsDBNull(column);
        column += isNull ? 1 : 0;
        return isNull;
    }
}
