using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Demo;

[TestClass]
public sealed class DemoTerminalTests
{
    [TestMethod]
    public async Task On_a_terminal_it_fits_42_nodes_into_tables_and_takes_keys_for_the_button_and_to_quit()
    {
        using var folder = new TempFolder();
        folder.Write("demo.sh", """
            stty rows 30 cols 100
            "$DOTNET" "$CEIBO" demo --nodes 42 --duration 120 --broker-port 0 --http-port 0
            echo "exit code $?"
            """);
        using var terminal = new ChildProcess(Programs.Require("socat"), ["-", "EXEC:sh demo.sh,pty,setsid,ctty,stderr"], start =>
        {
            start.WorkingDirectory = folder.Path;
            start.Environment["TERM"] = "xterm";
            start.Environment["DOTNET"] = CeiboProcess.Dotnet;
            start.Environment["CEIBO"] = CeiboProcess.Assembly;
        });
        await terminal.WaitForTextAsync(@"Nodes \(\d+ of 42\)");
        await terminal.WaitForTextAsync(@"Router \d+ .*online .* °C");

        await terminal.Input.WriteAsync('b');
        await terminal.WaitForTextAsync(@"Range test: Router \d+: \d+ of 50 sent");

        await terminal.Input.WriteAsync('q');
        await terminal.WaitForTextAsync("exit code 0");
    }
}
