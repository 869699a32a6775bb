using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Cli.Demo;
using Ceibo.Desktop.Files;
using Ceibo.Desktop.Hosting;
using Ceibo.Desktop.Mqtt;
using Ceibo.Emulator;
using Ceibo.Ports;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Desktop;

[TestClass]
public sealed class GatewayHostTests
{
    [TestMethod]
    public async Task An_escaped_exception_starts_a_new_boot_whose_health_gives_the_reason()
    {
        using var folder = new TempFolder();
        using var files = new FolderFileStore(folder.Path);
        await using var broker = await EmbeddedBroker.StartAsync();
        using var topics = await TopicRecorder.StartAsync(broker.Address);
        using var stop = new CancellationTokenSource();
        var scenario = Scenarios.Study();
        var line = new BreakableLine(new RealTimeMesh(new EmulatedMesh(scenario)));
        var config = Encoding.UTF8.GetBytes(scenario.ConfigJson("127.0.0.1", broker.Port));
        var running = new GatewayHost(config, folder.Path, line, files, new TextLog(TextWriter.Null)).RunAsync(stop.Token);
        try
        {
            var first = await topics.WaitForAsync("ceibo/+/health");

            line.BreakOnce();

            var second = await topics.WaitForAsync("ceibo/+/health", health => health.Field("boot") != first.Field("boot"));
            Assert.Contains(nameof(InvalidOperationException), second.Field("restart_reason")!);
            CollectionAssert.AreEqual(
                new[] { "online", "offline", "online" }, topics.On("ceibo/+/state").ConvertAll(state => state.Field("state")));
        }
        finally
        {
            await stop.CancelAsync();
            await running;
        }
    }

    [TestMethod]
    [DataRow(null, false)]
    [DataRow(128, true)]
    public async Task A_backlog_larger_than_a_boards_outbox_is_kept_unless_the_config_sets_that_limit(int? outboxKb, bool losesOldest)
    {
        const int Samples = 5000;
        using var folder = new TempFolder();
        using var files = new FolderFileStore(folder.Path);
        using var stop = new CancellationTokenSource();
        var config = Scenarios.Study().Config("127.0.0.1", FreePort.Next());
        config["limits"] = outboxKb is null ? [] : new JsonObject { ["outbox_kb"] = outboxKb };
        var line = new RecordedLine(
            [.. Enumerable.Range(0, Samples).SelectMany(number => NumberedSample.Frame(number, nodes: 50))], stop.Cancel);
        stop.CancelAfter(Wait.DefaultLimit);

        await new GatewayHost(Encoding.UTF8.GetBytes(config.ToJsonString()), folder.Path, line, files, new TextLog(TextWriter.Null))
            .RunAsync(stop.Token);

        var segments = files.List()!.Where(name => name.StartsWith("readings-", StringComparison.Ordinal)).ToList();
        Assert.IsNotEmpty(segments);
        Assert.AreEqual(losesOldest, !segments.Contains("readings-0.log"));
    }

    /// <summary>A line that has these bytes waiting, and tells when they have all been read.</summary>
    private sealed class RecordedLine(byte[] bytes, Action drained) : ISerialLine
    {
        private int position;

        public bool IsOpen => true;

        public string? Open(int baud) => null;

        public int Read(byte[] buffer, int offset, int count)
        {
            count = Math.Min(count, bytes.Length - position);
            Array.Copy(bytes, position, buffer, offset, count);
            position += count;
            if (position == bytes.Length)
            {
                drained();
            }

            return count;
        }

        public void Write(byte[] buffer, int count)
        {
            // Nothing answers, and samples are read all the same.
        }
    }

    private sealed class BreakableLine(ISerialLine line) : ISerialLine
    {
        private bool broken;

        public bool IsOpen => line.IsOpen;

        public void BreakOnce() => Volatile.Write(ref broken, true);

        public string Open(int baud) => line.Open(baud);

        public int Read(byte[] buffer, int offset, int count) =>
            Interlocked.Exchange(ref broken, false) ? throw new InvalidOperationException("a bug") : line.Read(buffer, offset, count);

        public void Write(byte[] buffer, int count) => line.Write(buffer, count);
    }
}
