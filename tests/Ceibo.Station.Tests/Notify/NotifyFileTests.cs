using System.Text;
using Ceibo.Common;
using Ceibo.Station.Notify;
using Ceibo.TestSupport;

namespace Ceibo.Station.Tests.Notify;

[TestClass]
public sealed class NotifyFileTests
{
    private const string Small = """
        {
          "version": 1,
          "channels": {
            "rangers": { "webhook": { "url": "http://127.0.0.1:9000/hook" } },
            "office": { "email": { "host": "127.0.0.1", "port": 2525, "tls": false,
                                   "from": "ceibo@example.org", "to": ["office@example.org"] } }
          },
          "routes": [{ "severity": "critical", "to": ["rangers"] }, { "severity": "critical", "after_s": 600, "to": ["office"] }]
        }
        """;

    [TestMethod]
    public void The_example_loads_as_Notepad_saves_it_with_its_secrets_beside_it()
    {
        using var folder = new TempFolder();
        folder.Write("telegram-token", "123:abc\n");
        folder.Write("mail-password", "secret\n");
        File.WriteAllText(folder.PathOf("notify.json"), $"// Ours\r\n{Repository.Read("examples/station/notify.json")}", Encoding.Unicode);

        var file = NotifyFile.Load(folder.PathOf("notify.json"));

        CollectionAssert.AreEqual(
            new[] { "telegram Spanish", "email English", "webhook Spanish" },
            file.Recipients.Select(recipient => $"{recipient.Channel.Kind} {recipient.Locale.Language}").ToArray());
        CollectionAssert.AreEqual(new long[] { 0, 600 }, file.WaitsFor("rangers", "critical").ToArray());
        Assert.IsEmpty(file.WaitsFor("rangers", "warning"));
        Assert.AreEqual((120, -5), (file.GatewayOfflineS, file.Recipients[0].Locale.Zone.BaseUtcOffset.Hours));
    }

    [TestMethod]
    [DataRow("\"version\": 1", "\"version\": 2", "version is 2, and this ceibo reads version 1")]
    [DataRow("\"version\": 1,", "\"version\": 1", "line 3: not valid JSON")]
    [DataRow("\"version\": 1", "\"language\": \"fr\"", "language must be \"en\" or \"es\"")]
    [DataRow("\"version\": 1", "\"utc_offset\": \"Quito\"", "utc_offset must be an offset")]
    [DataRow("\"version\": 1", "\"station\": {\"lat\": -2.1}", "station.lon is missing")]
    [DataRow("after_s", "after", "routes[1].after is not a known key. Did you mean \"after_s\"?")]
    [DataRow("600", "-1", "routes[1].after_s must be a number from 0 to 86400")]
    [DataRow("[\"rangers\"]", "[\"ranger\"]", "routes[0].to has \"ranger\", which is not one of the channels. Did you mean \"rangers\"?")]
    [DataRow("[\"rangers\"]", "[]", "routes[0].to is empty")]
    [DataRow("critical", "urgent", "routes[0].severity is \"urgent\"")]
    [DataRow("\"office\": {", "\"rangers\": {", "Duplicate property")]
    [DataRow("webhook", "sms", "channels.rangers.sms is not a known key")]
    [DataRow("http://", "", "channels.rangers.webhook.url must be an address that starts with")]
    [DataRow("\"url\": \"http://127.0.0.1:9000/hook\"", "\"url_file\": \"absent\"", "channels.rangers.webhook.url_file cannot be read")]
    [DataRow("\"office@example.org\"", "\"a@example.org, b@example.org\"", "is not one mail address")]
    [DataRow("\"host\": \"127.0.0.1\"", "\"host\": \"mail.invalid\", \"username\": \"a\", \"password\": \"b\"", "would cross the network")]
    public void A_mistake_is_named_with_its_place(string right, string wrong, string complaint)
    {
        using var folder = new TempFolder();
        var path = folder.Write("notify.json", Small.Replace(right, wrong, StringComparison.Ordinal));

        Assert.Contains(complaint, Assert.ThrowsExactly<InputException>(() => NotifyFile.Load(path)).Message);
    }
}
