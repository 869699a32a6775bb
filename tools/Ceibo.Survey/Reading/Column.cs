using System.Text.RegularExpressions;
using Ceibo.Common;

namespace Ceibo.Survey.Reading;

internal enum ColumnKind
{
    Untitled,
    Unknown,

    /// <summary>Understood, and not a measurement: a time, a minimum, a prediction.</summary>
    Other,
    Distance,
    Signal,

    /// <summary>"Sample" without a number: the signal if nothing else is, otherwise a counter.</summary>
    Sample,
    Average,
    Sent,
    Received,
    Latitude,
    Longitude,
    Position,
    Name,
}

/// <summary>What a column holds, judged from the English or Spanish words of its title.</summary>
internal sealed partial record Column(int Index, string Title, IReadOnlyList<string> Words, ColumnKind Kind)
{
    private static readonly string[] SignalWords = ["rssi", "rss", "dbm", "signal", "senal", "power", "potencia", "prx", "intensidad"];
    private static readonly string[] SampleWords =
        ["sample", "samples", "muestra", "muestras", "reading", "readings", "lectura", "lecturas", "medicion", "mediciones", "medida",
         "measurement", "test", "prueba", "trial", "toma", "run", "value", "valor", "dato"];
    private static readonly string[] AverageWords = ["average", "avg", "mean", "promedio", "prom", "media", "medio"];
    private static readonly string[] DistanceWords =
    [
        "distance", "distances", "distancia", "distancias", "dist", "separation", "separacion",
    ];
    private static readonly string[] NameWords =
    [
        "link", "enlace", "name", "nombre", "from", "to", "desde", "hasta", "origen", "destino", "node", "nodo",
    ];
    private static readonly string[] OtherWords =
        ["min", "max", "minimum", "maximum", "minimo", "maximo", "minima", "maxima", "median", "mediana", "mode", "moda",
            "std", "stdev", "stddev", "sd",
         "sigma", "σ", "deviation", "desviacion", "desv", "variance", "varianza", "expected", "esperado", "esperada", "predicted",
         "estimated",
         "estimada", "calculated", "calculada", "calculado", "teorica", "teorico", "model", "modelo", "lee", "error", "errors", "errores",
         "noise",
         "ruido", "snr", "lqi", "loss", "lost", "perdida", "perdidas", "perdidos", "margin", "margen", "sensitivity", "sensibilidad",
         "log", "ln",
         "time", "hora", "date", "fecha", "height", "altura", "altitude", "altitud", "elevation", "accuracy", "precision", "%", "percent"];
    private static readonly string[] DeliveryWords =
    [
        "packets", "paquetes", "received", "recibidos", "lost", "perdidos", "success", "exito", "delivery", "pdr",
    ];

    private static readonly string[] TotalWords = ["total", "totals", "totales", "subtotal", "sum", "suma", "sumatoria"];
    private static readonly string[] WholeWords = ["general", "grand", "gran", "overall", "global"];
    private static readonly string[] TransmitWords = ["tx", "transmit", "transmitted", "transmitida", "transmision"];

    /// <summary>The title without its number and unit: equal for all the samples of a wide table.</summary>
    public string Stem => string.Concat(Words.Where(word => !char.IsDigit(word[0]) && word is not ("dbm" or "db" or "d" or "bm")));

    public bool IsNumbered => Words.Any(word => char.IsDigit(word[0]));

    /// <summary>It says how many packets got through, though not as a count of those sent or received.</summary>
    public bool IsAboutDelivery =>
        Kind is ColumnKind.Unknown or ColumnKind.Other && (Words is ["rx"] || Words.Intersect(DeliveryWords).Any());

    /// <summary>The whole title as a number, as in a table whose samples are headed 1 to 10.</summary>
    public int? BareNumber => int.TryParse(Title, out var number) ? number : null;

    /// <summary>As the label of a row, it names a figure drawn from the other rows.</summary>
    public bool IsSummary => Kind is ColumnKind.Average or ColumnKind.Other || Words.Intersect(TotalWords.Concat(AverageWords)).Any();

    public static Column Of(int index, string title)
    {
        var words = WordsOf(title);
        return new Column(index, title, words, title.Length == 0 ? ColumnKind.Untitled : KindOf(words));
    }

    /// <summary>The columns of a header, each judged beside the others.</summary>
    public static List<Column> AllOf(IEnumerable<string> titles)
    {
        List<Column> columns = [.. titles.Select((title, index) => Of(index, title))];
        PositionTitles.Settle(columns);
        return columns;
    }

    /// <summary>Whether a row's label says "total" or "average" and nothing else, so that it is no place's name.</summary>
    public static bool MeansTotals(string label) => !label.AsSpan().ContainsAnyInRange('0', '9')
        && WordsOf(label).Where(word => !WholeWords.Contains(word)).ToList() is [var only]
        && (TotalWords.Contains(only) || AverageWords.Contains(only));

    private static string[] WordsOf(string title)
    {
        var spaced = CamelCaseJoint().Replace(title.Replace("dBm", " dbm ", StringComparison.OrdinalIgnoreCase), " ");
        return [.. Word().Matches(Accents.Fold(spaced)).Select(match => match.Value)];
    }

    private static ColumnKind KindOf(string[] words)
    {
        bool Has(params string[] wanted) => Array.Exists(words, word => wanted.Contains(word));
        var numbered = words.Any(word => char.IsDigit(word[0]));
        var letters = words.Where(word => !char.IsDigit(word[0]) && word != "dbm").ToArray();

        return true switch
        {
            _ when words.Length == 0 => ColumnKind.Unknown,
            _ when Has(OtherWords) || (Has(TransmitWords) && Has(SignalWords)) => ColumnKind.Other,
            _ when Has(DistanceWords) && Has(SignalWords) => ColumnKind.Unknown,
            _ when Has(DistanceWords) => ColumnKind.Distance,
            _ when Has("lat", "latitude", "latitud") => ColumnKind.Latitude,
            _ when Has("lon", "lng", "long", "longitude") => ColumnKind.Longitude,

            // Longitud is also Spanish for length.
            _ when Has("longitud") => words.Any(Units.IsLength) ? ColumnKind.Distance : ColumnKind.Longitude,
            _ when Has("coordinates", "coordenadas") => ColumnKind.Position,
            _ when Has(AverageWords) => Has(SignalWords) || letters.Length == 1 ? ColumnKind.Average : ColumnKind.Unknown,
            _ when Has(SignalWords) => ColumnKind.Signal,
            _ when Has("sent", "enviados", "enviado", "transmitidos") => ColumnKind.Sent,
            _ when Has("received", "recibidos", "recibido") => ColumnKind.Received,
            _ when Has(SampleWords) => numbered ? ColumnKind.Signal : ColumnKind.Sample,
            _ when numbered && letters is [] or ["m" or "s" or "r" or "p" or "n"] => ColumnKind.Signal,
            _ when words is ["d"] || (words is [_] or ["d" or "range" or "alcance", _] && Units.IsLength(words[^1])) => ColumnKind.Distance,
            _ when Has(NameWords) => ColumnKind.Name,
            _ => ColumnKind.Unknown,
        };
    }

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelCaseJoint();

    [GeneratedRegex(@"\p{L}+|[0-9]+|%")]
    private static partial Regex Word();
}
