using Ceibo.Emulator;
using Ceibo.Ports;
using Ceibo.Simulation;

namespace Ceibo.Tests.Delivery;

/// <summary>
/// A board that needs 30 ms to send a message and 0.1 ms to read a byte, so that about 28 readings a second are its limit.
/// </summary>
[TestClass]
public class OverloadTests
{
    private const int Nodes = 42;

    [TestMethod]
    public void At_three_times_its_limit_a_board_reports_a_fire_within_two_seconds_and_sheds_readings_evenly()
    {
        var board = new SlowBoard(sampleIntervalMs: 500);
        board.Run(seconds: 20);
        long fromMs = board.Rig.NowMs;
        board.Run(seconds: 40);
        var readings = board.Rig.Readings().FindAll(reading => reading.TimeMs > fromMs);

        long litMs = board.Rig.NowMs;
        board.Rig.Mesh.Nodes[7].Pins.SetMillivolts(analogPin: 0, 1150);
        board.Run(seconds: 5);

        Assert.IsLessThan(2000, board.Rig.Alarms("fire").Single().TimeMs - litMs);
        Assert.IsGreaterThan(15 * 40, readings.Count);
        int[] shares = [.. readings.CountBy(reading => reading.Topic).Select(node => node.Value)];
        Assert.HasCount(Nodes - 1, shares);
        Assert.IsGreaterThan(0.7 * shares.Max(), shares.Min());
        Assert.IsGreaterThan(readings.Count, board.Counter("readings_shed"));
        Assert.IsEmpty(board.Rig.Alarms("node_offline"));
    }

    [TestMethod]
    public void Below_its_limit_it_sheds_nothing_even_while_it_replays_a_backlog()
    {
        var board = new SlowBoard(sampleIntervalMs: 2500);
        board.Rig.Broker.GoDown();
        board.Run(seconds: 60);
        board.Rig.Broker.GoUp();
        board.Run(seconds: 240);

        Assert.AreEqual(0, board.Counter("readings_shed"));
        Assert.IsLessThan(20, board.Rig.Gateway!.Delivery.Events.Depth);
    }

    [TestMethod]
    [DataRow(10000, 10)]
    [DataRow(10000, 40)]
    [DataRow(5000, 10)]
    [DataRow(5000, 30)]
    public void What_waited_in_the_line_while_the_board_was_frozen_is_no_overload(int sampleIntervalMs, int frozenSeconds)
    {
        var board = new SlowBoard(sampleIntervalMs);
        board.Run(seconds: 60);
        board.Rig.Freeze(TimeSpan.FromSeconds(frozenSeconds));
        board.Run(seconds: 60);

        Assert.AreEqual(0, board.Counter("readings_shed"));
    }

    [TestMethod]
    public void A_host_that_is_not_said_to_be_slow_never_sheds()
    {
        var board = new SlowBoard(sampleIntervalMs: 500, overloadPerSecond: 0);
        board.Run(seconds: 20);

        Assert.AreEqual(0, board.Counter("readings_shed"));
    }

    private sealed class SlowBoard : ISerialLine
    {
        private double _busyMs;

        public SlowBoard(int sampleIntervalMs, int overloadPerSecond = 15)
        {
            Rig = new GatewayRig(
                Scenarios.Forest(Nodes, seed: 1) with { SampleIntervalMs = sampleIntervalMs }, options: MeshOptions.Calm());
            Rig.Configure("""
                { "limits": { "readings_per_minute": 60000 },
                  "rules": [ { "name": "fire", "severity": "critical", "sensor": "temperature", "above": 55 } ] }
                """);
            Rig.Ports.Serial = this;
            Rig.Ports.OverloadPerSecond = overloadPerSecond;
            Rig.RunSeconds(20);
            _busyMs = 0;
            Rig.Broker.Published += _ => _busyMs += 30;
        }

        public GatewayRig Rig { get; }

        public bool IsOpen => Rig.Mesh.IsOpen;

        public void Run(int seconds)
        {
            for (long endMs = Rig.NowMs + (seconds * 1000); Rig.NowMs < endMs; _busyMs = 0)
            {
                bool hasWork = Rig.Gateway!.Poll();
                Rig.Freeze(TimeSpan.FromMilliseconds(_busyMs + (hasWork ? 1 : 10)));
            }
        }

        public long Counter(string name) => (long)Rig.NextHealth()["counters"]![name]!;

        public string Open(int baud) => Rig.Mesh.Open(baud)!;

        public int Read(byte[] buffer, int offset, int count)
        {
            int read = Rig.Mesh.Read(buffer, offset, count);
            _busyMs += read * 0.1;
            return read;
        }

        public void Write(byte[] buffer, int count) => Rig.Mesh.Write(buffer, count);
    }
}
