using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Ceibo.Cli;
using Ceibo.Common;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

var root = new RootCommand("Runs, emulates, calibrates, plans and watches a Ceibo XBee gateway.");
foreach (var command in typeof(ICliCommand).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ICliCommand)))
    .Select(type => ((ICliCommand)Activator.CreateInstance(type)!).Build())
    .OrderBy(command => command.Name, StringComparer.Ordinal))
{
    root.Subcommands.Add(command);
}

// A file or node whose name starts with @ is a name, not a list of further arguments.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    var name = NameOf(parsed.CommandResult);
    return Fail(ExitCode.BadInput, $"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See '{name} --help'.");
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
    });
}
catch (Exception error) when (error is InputException or FileNotFoundException or DirectoryNotFoundException)
{
    return Fail(ExitCode.BadInput, error.Message);
}
catch (Exception error) when (error is FailureException or IOException or UnauthorizedAccessException)
{
    return Fail(ExitCode.Failure, error.Message);
}
catch (OutOfMemoryException)
{
    var limitMb = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
    return Fail(ExitCode.Failure, $"The work needs more memory than the limit of {limitMb:N0} MB on this machine. Give it less input.");
}
catch (OperationCanceledException)
{
    return Fail(ExitCode.Failure, "Cancelled.");
}

static string NameOf(CommandResult result) => result.Parent is CommandResult parent ? $"{NameOf(parent)} {result.Command.Name}" : "ceibo";

static int Fail(int code, string message)
{
    Console.Error.WriteLine($"ceibo: {message}");
    return code;
}
