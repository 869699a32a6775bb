using System.CommandLine;
using Ceibo.Common;
using Ceibo.Station.Storage;

namespace Ceibo.Cli.History;

/// <summary>Where the history is, for every command that writes or reads one.</summary>
internal sealed class StoreOptions
{
    private readonly Option<string> data = new("--data") { HelpName = "DIR", Description = "The folder of the history, in SQLite." };

    private readonly Option<string> database = new("--database")
    {
        HelpName = "CONNECTION",
        Description = "The PostgreSQL database of the history, such as postgresql://ceibo@localhost/ceibo. "
            + "PGPASSWORD or ~/.pgpass may hold the password.",
    };

    public void AddTo(Command command)
    {
        command.Add(data);
        command.Add(database);
    }

    /// <summary>Null when neither option is given.</summary>
    public StoreAddress? Read(ParseResult parsed) => (parsed.GetValue(data), parsed.GetValue(database)) switch
    {
        (null, null) => null,
        ({ } folder, null) => new StoreAddress.Folder(folder),
        (null, { } connection) => new StoreAddress.Database(connection),
        _ => throw new InputException("Give --data or --database, not both."),
    };

    public Store OpenToRead(ParseResult parsed) =>
        Store.OpenToRead(Read(parsed) ?? throw new InputException("Say where the history is, with --data or --database."));
}
