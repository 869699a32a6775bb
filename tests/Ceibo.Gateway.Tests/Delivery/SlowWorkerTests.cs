using Ceibo.Portable.Tests.Bench;
using Ceibo.Ports;
using Ceibo.Requests;
using Ceibo.Simulation;

namespace Ceibo.Tests.Delivery;

/// <summary>Requests on a board, where the worker can take minutes over one.</summary>
[TestClass]
public sealed class SlowWorkerTests
{
    // A new name alone would need no restart.
    private const string Rename = """{"set":{"coordinator":{"name":"Torre"},"range_test":{"count":6}}}""";

    private readonly GatewayRig _rig = GatewayRig.CalmStudy();
    private readonly BenchWorker _worker = new();

    public SlowWorkerTests()
    {
        _rig.PollIntervalMs = 100;
        _rig.Ports.Worker = _worker;
        _rig.RunSeconds(30);
    }

    [TestMethod]
    public void Every_reading_is_published_while_a_change_is_being_checked()
    {
        long fromMs = _rig.NowMs;
        int before = _rig.Readings().Count;
        BeginCheck(Rename);
        _rig.RunMinutes(3);

        int sampled = _rig.Mesh.Truth.Samples.Count(sample => sample.UartMs > fromMs && sample.UartMs <= _rig.NowMs);
        Assert.IsGreaterThan(50, sampled);
        Assert.AreEqual(sampled, _rig.Readings().Count - before);
        Assert.IsEmpty(_rig.Published("response/+"));

        Finish();
        Assert.IsTrue((bool?)_rig.Published("response/config").Single()["data"]?["restarting"]);
        Assert.AreEqual(1, _rig.Board.Restarts);
    }

    [TestMethod]
    public void Later_requests_wait_and_are_answered_in_order()
    {
        BeginCheck("{}");
        _rig.Send("request/discover", """{"transaction":1}""");
        _rig.Send("request/nonsense", """{"transaction":2}""");
        _rig.RunMinutes(1);
        Assert.IsEmpty(_rig.Published("response/+"));

        Finish();

        var responses = _rig.Published("response/+")
            .Select(response => ((string?)response["status"], (int?)response["transaction"]))
            .ToList();
        CollectionAssert.AreEqual(new (string?, int?)[] { ("ok", null), ("ok", 1), ("error", 2) }, responses);
    }

    [TestMethod]
    public void A_request_runs_when_it_is_parsed_and_not_when_the_broker_returns()
    {
        _rig.Send("request/restart", "{}");
        _rig.RunSeconds(1).Broker.GoDown();
        _rig.RunSeconds(1);

        Finish();

        Assert.AreEqual(1, _rig.Board.Restarts);
    }

    [TestMethod]
    public void A_trial_that_ends_during_a_check_leaves_both_changes_in_force()
    {
        BeginCheck(Rename);
        Finish();
        BeginCheck("""{"set":{"alarms":{"low_supply_mv":2900}}}""");
        _rig.RunMinutes(1);
        Assert.Contains("is kept", _rig.Log.ToString()!);

        Finish();
        _rig.RunMinutes(1);
        BeginCheck("{}");
        Finish();

        var config = _rig.Published("response/config")[^1]["data"]!["config"]!;
        Assert.AreEqual(("Torre", 2900), ((string?)config["coordinator"]!["name"], (int)config["alarms"]!["low_supply_mv"]!));
    }

    [TestMethod]
    public void A_job_neither_reads_nor_writes_the_slots_since_it_may_run_on_another_thread()
    {
        BeginCheck(Rename);
        Finish();
        BeginCheck("""{"reset":true}""");
        byte[] slot = _rig.Files.Read("config.a")!;
        _rig.Files.Delete("config.a");

        _worker.Finish();

        Assert.IsEmpty(_rig.Files.List().Where(name => name.StartsWith("config.", StringComparison.Ordinal)));
        _rig.Files.Write("config.a", slot, slot.Length);
        Finish();
        Assert.AreEqual(2, _rig.Board.Restarts);
    }

    [TestMethod]
    public void A_job_that_cannot_be_started_costs_one_request()
    {
        _rig.Send("request/restart", "{}");
        _rig.RunSeconds(1);
        _worker.Waiting!.Fail(new InsufficientMemoryException());

        Assert.AreEqual(
            "The gateway failed on this request (InsufficientMemoryException).",
            (string?)_rig.RunUntilPublished("response/restart")["error"]);
        Assert.AreEqual(0, _rig.RunSeconds(5).Board.Restarts);
    }

    [TestMethod]
    public void A_job_that_never_ends_restarts_the_gateway_with_its_config_unchanged()
    {
        BeginCheck(Rename);
        _rig.Run(TimeSpan.FromMilliseconds(RequestRouter.StalledMs - 10_000));
        Assert.AreEqual(0, _rig.Board.Restarts);

        _rig.RunSeconds(20).Ports.Worker = new InlineWorker();

        Assert.AreEqual("stalled", (string?)_rig.NextHealth()["restart_reason"]);
        Assert.AreEqual("installed", (string?)_rig.Request("config")["data"]!["source"]);
    }

    // Leaves the request parsed, and the config's own job waiting.
    private void BeginCheck(string request)
    {
        _rig.RunUntil(() => _rig.Broker.HasClient);
        _rig.Send("request/config", request);
        _rig.RunUntil(() => _worker.Waiting is not null);
        _worker.Finish();
        _rig.RunUntil(() => _worker.Waiting is not null);
    }

    private void Finish()
    {
        do
        {
            _worker.Finish();
            _rig.RunSeconds(5);
        }
        while (_worker.Waiting is not null);
    }
}
