using System.Text.RegularExpressions;
using Ceibo.Common;
using Npgsql;

namespace Ceibo.Station.Storage;

/// <summary>Reads a connection in the three forms that people have at hand: a URL, psql's keywords and Npgsql's.</summary>
internal static partial class PostgresConnection
{
    private const string Example = "such as postgresql://ceibo@localhost/ceibo or \"Host=localhost;Database=ceibo;Username=ceibo\"";
    private const int PreparedStatements = 64;

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "ceibo",
            MaxAutoPrepare = PreparedStatements,
            MaxPoolSize = 16,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        try
        {
            foreach (var (key, value) in Pairs(text.Trim()))
            {
                Set(settings, key, value);
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            // The text is not repeated, since it may hold a password.
            throw new InputException($"--database takes a PostgreSQL connection, {Example}.", error);
        }

        return string.IsNullOrEmpty(settings.Host) ? throw new InputException($"--database must name a host, {Example}.") : settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        var (name, setting) = key.ToLowerInvariant() switch
        {
            "dbname" => ("Database", value),
            "user" => ("Username", value),
            "sslmode" => ("SSL Mode", value.Replace("-", "", StringComparison.Ordinal)),
            "sslrootcert" => ("Root Certificate", value),
            "sslcert" => ("SSL Certificate", value),
            "sslkey" => ("SSL Key", value),
            "connect_timeout" => ("Timeout", value),
            _ => (key, value),
        };
        if (!settings.ContainsKey(name))
        {
            throw new InputException($"--database has a setting that is not known. Give a connection {Example}.");
        }

        settings[name] = setting;
    }

    private static IEnumerable<(string Key, string Value)> Pairs(string text)
    {
        if (text.StartsWith("postgres://", StringComparison.Ordinal) || text.StartsWith("postgresql://", StringComparison.Ordinal))
        {
            return UrlPairs(text).Where(pair => pair.Value.Length > 0).Select(pair => (pair.Key, Uri.UnescapeDataString(pair.Value)));
        }

        if (Keywords().Match(text) is { Success: true } match)
        {
            var values = match.Groups["value"].Captures.Select(value => value.Value);
            return match.Groups["key"].Captures.Select(key => key.Value).Zip(values);
        }

        var pairs = new System.Data.Common.DbConnectionStringBuilder { ConnectionString = text };
        return pairs.Keys.Cast<string>().Select(key => (key, (string)pairs[key]));
    }

    private static IEnumerable<(string Key, string Value)> UrlPairs(string text)
    {
        var url = new Uri(text);
        var login = url.UserInfo.Split(':', 2);
        return
        [
            ("Host", url.DnsSafeHost),
            ("Port", url.Port < 0 ? "" : $"{url.Port}"),
            ("Database", url.AbsolutePath.TrimStart('/')),
            ("Username", login[0]),
            ("Password", login.ElementAtOrDefault(1) ?? ""),
            .. url.Query.TrimStart('?')
            .Split('&')
            .Select(pair => pair.Split('=', 2))
            .Select(pair => (pair[0], pair.ElementAtOrDefault(1) ?? "")),
        ];
    }

    [GeneratedRegex(@"\A(?:(?<key>\w+)=(?:'(?<value>[^']*)'|(?<value>[^\s;']+))(?:\s+|\z))+\z")]
    private static partial Regex Keywords();
}
