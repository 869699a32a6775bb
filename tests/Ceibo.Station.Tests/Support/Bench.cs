using System.Globalization;
using Ceibo.Station.Alarms;
using Ceibo.Station.Export;
using Ceibo.Station.Notify;
using Ceibo.Station.Notify.Channels;
using Ceibo.Station.Queries;
using Ceibo.Station.Recording;
using Ceibo.Station.Storage;
using CsvHelper;
using Microsoft.Extensions.Time.Testing;

namespace Ceibo.Station.Tests.Support;

/// <summary>A station's parts on a real database, in virtual time and with no broker.</summary>
internal sealed class Bench : IDisposable
{
    private readonly Chores chores;

    public Bench(StoreAddress address, NotifyFile? notify = null, FakeTimeProvider? clock = null)
    {
        Clock = clock ?? new FakeTimeProvider(DateTimeOffset.FromUnixTimeMilliseconds(Forest.Start));
        Store = Store.Open(address);
        (Recorder, Notifier) = (new Recorder(Store), new Notifier(Store, notify ?? NotifyFile.Nobody, Clock));
        chores = new Chores(Store, Recorder, Notifier, new StationOptions(), Clock);
        Broker = new Session.Link(Now, Problem: null);
        Recorder.Record([Arrival.Connection(Now)]);
    }

    public FakeTimeProvider Clock { get; }

    public Store Store { get; }

    public Recorder Recorder { get; }

    public Notifier Notifier { get; }

    public Session.Link Broker { get; set; }

    public long Now => Clock.GetUtcNow().ToUnixTimeMilliseconds();

    public Charts Charts => new(Store, Clock);

    public AlarmLog Alarms => new(Store, Clock);

    public IReadOnlyList<AlarmEntry> AllAlarms => Alarms.Search(new AlarmQuery { Limit = int.MaxValue });

    public static List<Dictionary<string, string>> ReadCsv(Stream stream)
    {
        using var csv = new CsvReader(new StreamReader(stream), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>()
            .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    public Tally Hear(params IEnumerable<(string Path, string Json)> messages) =>
        Recorder.Record([.. messages.Select(message => Forest.Arrive(message, Now))]);

    public Tally HearRetained(params IEnumerable<(string Path, string Json)> messages) =>
        Recorder.Record([.. messages.Select(message => Forest.Arrive(message, Now, retained: true))]);

    public void Advance(long ms) => Clock.Advance(TimeSpan.FromMilliseconds(ms));

    /// <summary>Starts what is due now, and waits for none of it.</summary>
    public List<Task> Round() => chores.Round(Broker, CancellationToken.None);

    /// <summary>Sends all that is due now, and then after each step of so many seconds in all.</summary>
    public async Task RunAsync(int seconds = 0, int stepS = 1)
    {
        for (var passed = 0; passed <= seconds; passed += stepS)
        {
            Advance(passed == 0 ? 0 : stepS * Period.SecondMs);
            while (Round() is { Count: > 0 } sends)
            {
                await Task.WhenAll(sends);
            }
        }
    }

    public async Task<List<Dictionary<string, string>>> ExportAsync(ExportQuery query)
    {
        var stream = new MemoryStream();
        await new Exporter(Store).WriteAsync(query, ExportFormat.Csv, stream, CancellationToken.None);
        stream.Position = 0;
        return ReadCsv(stream);
    }

    public Task<List<Dictionary<string, string>>> ExportAsync(ExportKind kind) => ExportAsync(new ExportQuery(kind));

    public void Dispose()
    {
        chores.Dispose();
        Store.Dispose();
    }
}

/// <summary>A channel that keeps what it is sent, and answers as a test tells it to.</summary>
internal sealed class Inbox : IChannel
{
    private readonly List<Notice> sent = [];

    public string Kind => "inbox";

    public Func<Notice, Task<Outcome>> Answer { get; set; } = _ => Task.FromResult(Outcome.Success);

    public List<Notice> Sent
    {
        get
        {
            lock (sent)
            {
                return [.. sent];
            }
        }
    }

    public string[] Subjects => [.. Sent.Select(notice => notice.Subject)];

    public async Task<Outcome> SendAsync(Notice notice, CancellationToken cancellation)
    {
        var outcome = await Answer(notice);
        lock (sent)
        {
            sent.AddRange(outcome.Sent ? [notice] : []);
        }

        return outcome;
    }
}
