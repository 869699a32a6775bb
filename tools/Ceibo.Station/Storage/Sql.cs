using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Ceibo.Station.Storage;

/// <summary>An open connection to either database. Statements name their arguments $1, $2 and so on, which both understand.</summary>
internal sealed class Sql(DbConnection connection) : IDisposable
{
    public DbConnection Connection => connection;

    public int Execute(string text, params object?[] arguments)
    {
        using var command = Command(text, arguments);
        return command.ExecuteNonQuery();
    }

    /// <summary>Runs one statement for each list of arguments, and returns how many rows each changed.</summary>
    public int[] ExecuteMany(string text, IReadOnlyList<object?[]> rows)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        return connection is NpgsqlConnection postgres ? ExecuteInOneRoundTrip(postgres, text, rows) : ExecuteInTurn(text, rows);
    }

    public IEnumerable<T> Stream<T>(string text, Func<Row, T> read, params object?[] arguments)
    {
        using var command = Command(text, arguments);
        using var reader = command.ExecuteReader();
        for (var row = new Row(reader); row.Advance();)
        {
            yield return read(row);
        }
    }

    public List<T> List<T>(string text, Func<Row, T> read, params object?[] arguments) => [.. Stream(text, read, arguments)];

    public long? Whole(string text, params object?[] arguments) => List(text, row => row.WholeOrNull(), arguments).FirstOrDefault();

    public string? Text(string text, params object?[] arguments) => List(text, row => row.TextOrNull(), arguments).FirstOrDefault();

    public void Dispose() => connection.Dispose();

    private static NpgsqlParameter Positional(object? argument) => new() { Value = argument ?? DBNull.Value };

    private static int[] ExecuteInOneRoundTrip(NpgsqlConnection postgres, string text, IReadOnlyList<object?[]> rows)
    {
        using var batch = new NpgsqlBatch(postgres);
        foreach (var row in rows)
        {
            var command = new NpgsqlBatchCommand(text);
            command.Parameters.AddRange(Array.ConvertAll(row, Positional));
            batch.BatchCommands.Add(command);
        }

        batch.ExecuteNonQuery();
        return [.. batch.BatchCommands.Select<NpgsqlBatchCommand, int>(command => command.RecordsAffected)];
    }

    private int[] ExecuteInTurn(string text, IReadOnlyList<object?[]> rows)
    {
        using var command = Command(text, rows[0]);
        var changed = new int[rows.Count];
        for (var index = 0; index < rows.Count; index++)
        {
            for (var column = 0; column < rows[index].Length; column++)
            {
                command.Parameters[column].Value = rows[index][column] ?? DBNull.Value;
            }

            changed[index] = command.ExecuteNonQuery();
        }

        return changed;
    }

    private DbCommand Command(string text, object?[] arguments)
    {
        var command = connection.CreateCommand();
        command.CommandText = text;
        for (var index = 0; index < arguments.Length; index++)
        {
            command.Parameters.Add(
                connection is NpgsqlConnection
                    ? Positional(arguments[index])
                    : new SqliteParameter($"${index + 1}", arguments[index] ?? DBNull.Value));
        }

        return command;
    }
}
