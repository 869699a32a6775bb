using Ceibo.Station;
using Ceibo.Station.Alarms;
using Ceibo.Station.Notify;
using Ceibo.Station.Notify.Channels;

namespace Ceibo.Cli.Demo;

/// <summary>The demo's base station, whose messages go no further than the terminal and the page.</summary>
internal static class DemoStation
{
    // The demo's fire lasts 12 s, which is time enough to acknowledge it or to see it escalate.
    private const int EscalationS = 8;

    public static BaseStation Open(DemoFeed feed)
    {
        Recipient To(string name, Language language) =>
            new(name, new TerminalChannel(name, feed), new Locale(language, TimeZoneInfo.Local));
        return BaseStation.Open(new StationOptions
        {
            Notify = new NotifyFile(
                [To("rangers", Language.English), To("oficina", Language.Spanish)],
                [new Route(Severities.Warning, AfterS: 0, ["rangers"]), new Route(Severities.Critical, EscalationS, ["oficina"])]),
            Log = feed.Write,
        });
    }

    private sealed class TerminalChannel(string name, DemoFeed feed) : IChannel
    {
        public string Kind => "terminal";

        public Task<Outcome> SendAsync(Notice notice, CancellationToken cancellation)
        {
            feed.Announce("message", $"To {name}: {notice.Text.Replace("\n", " | ", StringComparison.Ordinal)}");
            return Task.FromResult(Outcome.Success);
        }
    }
}
