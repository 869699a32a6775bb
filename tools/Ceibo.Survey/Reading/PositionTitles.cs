namespace Ceibo.Survey.Reading;

/// <summary>Titles that mean a coordinate only beside their partner: LN is a logarithm, except next to LAT.</summary>
internal static class PositionTitles
{
    private static readonly string[] Qualifiers =
        ["gps", "deg", "degrees", "grados", "dd", "wgs", "utm", "coord", "coordenada", "point", "m", "s", "n", "sur", "zone", "zona"];

    public static void Settle(List<Column> columns)
    {
        if (!Pair(columns, word => Shortens(word, "latitude") && (word.Contains('a') || word is "lt" or "ltd"),
                word => Shortens(word, "longitude") && word.IndexOfAny(['o', 'n', 'g']) > 0)
            && !columns.Exists(column => column.Kind is ColumnKind.Distance or ColumnKind.Position))
        {
            Pair(columns, word => word is "y" or "norte" or "north" or "northing", word => word is "x" or "este" or "east" or "easting");
        }
    }

    /// <summary>Returns whether the columns now have both coordinates.</summary>
    private static bool Pair(List<Column> columns, Func<string, bool> isLatitude, Func<string, bool> isLongitude)
    {
        List<Column> Find(ColumnKind kind, Func<string, bool> fits) => columns.FindAll(column => column.Kind == kind) is [_, ..] named
            ? named
            : columns.FindAll(column => column.Kind is ColumnKind.Unknown or ColumnKind.Other
                && column.Words.Where(word => !char.IsDigit(word[0]) && !Qualifiers.Contains(word)).ToList() is [var word] && fits(word));

        var (latitudes, longitudes) = (Find(ColumnKind.Latitude, isLatitude), Find(ColumnKind.Longitude, isLongitude));
        if (latitudes.Count == 0 || latitudes.Count != longitudes.Count)
        {
            return false;
        }

        latitudes.ForEach(column => columns[column.Index] = column with { Kind = ColumnKind.Latitude });
        longitudes.ForEach(column => columns[column.Index] = column with { Kind = ColumnKind.Longitude });
        return true;
    }

    /// <summary>The first letter and some of the others, in their order.</summary>
    private static bool Shortens(string word, string whole)
    {
        var at = 0;
        return word[0] == whole[0] && word.All(letter => (at = whole.IndexOf(letter, at) + 1) > 0);
    }
}
