using System.CommandLine;
using Ceibo.Station.Export;

namespace Ceibo.Cli.History;

/// <summary><c>ceibo backup</c>: a copy of the history as of one instant.</summary>
internal sealed class BackupCommand : ICliCommand
{
    private readonly StoreOptions history = new();

    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Required = true,
        Description = "The file to write: a SQLite database, or with --database an archive for pg_restore.",
    };

    public Command Build()
    {
        var command = new Command("backup", "Copy the whole history to one file, also while 'ceibo watch' runs.") { output };
        history.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(output);
        using var store = history.OpenToRead(parsed);
        await OutputFile.ReplaceAsync(path, temporary => Task.Run(() => store.BackUp(temporary), cancellation).WaitAsync(cancellation));
        Console.WriteLine($"Wrote {path}, of {new FileInfo(path).Length / 1e6:0.0} MB.");
        return ExitCode.Success;
    }
}
