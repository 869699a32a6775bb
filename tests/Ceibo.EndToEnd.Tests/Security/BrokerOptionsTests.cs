using System.CommandLine;
using Ceibo.Cli.Broker;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Security;

/// <summary>These only read options. Nothing here opens a connection.</summary>
[TestClass]
public sealed class BrokerOptionsTests
{
    [TestMethod]
    [DataRow("", "127.0.0.1:1883", false)]
    [DataRow("--broker localhost:40000", "localhost:40000", false)]
    [DataRow("--broker [::1]:1884", "[::1]:1884", false)]
    [DataRow("--broker ::1", "[::1]:1883", false)]
    [DataRow("--broker 127.0.0.1:8883", "127.0.0.1:8883", true)]
    [DataRow("--broker 127.0.0.1 --tls", "127.0.0.1:8883", true)]
    [DataRow("--broker mqtt.example.org", "mqtt.example.org:8883", true)]
    [DataRow("--broker mqtt.example.org:9000", "mqtt.example.org:9000", true)]
    [DataRow("--broker mqtt.example.org:1883", "mqtt.example.org:1883", false)]
    [DataRow("--broker mqtt.example.org --no-tls", "mqtt.example.org:1883", false)]
    public void Plain_TCP_is_only_for_this_machine_the_plain_port_or_those_who_ask(string arguments, string address, bool tls)
    {
        var broker = Read(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.AreEqual((address, tls), (broker.ToString(), broker.Tls));
    }

    [TestMethod]
    [DataRow("--broker mqtt://ana:hunter2@mqtt.example.org", "no scheme")]
    [DataRow("--broker ana:hunter2@mqtt.example.org", "HOST:PORT")]
    [DataRow("--broker 127.0.0.1:70000", "65535")]
    [DataRow("--broker :1883", "HOST:PORT")]
    [DataRow("--tls --no-tls", "cannot go with")]
    [DataRow("--cert-file client.pem", "go together")]
    [DataRow("--password-file password", "needs --username")]
    public void A_bad_option_is_refused_without_repeating_a_password(string arguments, string expected)
    {
        var error = Assert.Throws<InputException>(() => Read(arguments.Split(' ')));

        Assert.Contains(expected, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [TestMethod]
    public void A_password_crosses_the_network_in_the_clear_only_when_that_is_asked_for()
    {
        using var folder = new TempFolder();
        string[] arguments =
        [
            "--broker", "mqtt.example.org:1883", "--username", "ana", "--password-file", folder.Write("password", "hunter2\n"),
        ];

        Assert.Contains("unencrypted", Assert.Throws<InputException>(() => Read(arguments)).Message);
        Assert.IsFalse(Read([.. arguments, "--no-tls"]).Tls);
    }

    internal static BrokerAddress Read(params string[] arguments)
    {
        var command = new Command("test");
        var options = new BrokerOptions();
        options.AddTo(command);
        return options.Read(command.Parse(arguments));
    }
}
