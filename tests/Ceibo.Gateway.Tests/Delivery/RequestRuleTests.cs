using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Simulation;

namespace Ceibo.Tests.Delivery;

[TestClass]
public class RequestRuleTests
{
    private readonly Site _site = new Site().Online();
    private readonly Counting _handler = new();

    public RequestRuleTests() => _site.Stage.Requests.Add("count", _handler);

    private GatewayRig Rig => _site.Rig;

    [TestMethod]
    public void A_retained_request_is_ignored_and_so_is_its_removal()
    {
        Rig.Broker.GoDown();
        Rig.Send("request/restart", "{}", retain: true);
        _site.CatchUp();
        Rig.Send("request/restart", "", retain: true);

        Assert.AreEqual(2, _site.Counter("requests_retained"));
        Assert.AreEqual(0, Rig.Board.Restarts);
        Assert.IsEmpty(Rig.Published("response/+"));
    }

    [TestMethod]
    public void A_redelivered_request_gets_the_first_answer_and_does_not_run_again()
    {
        string first = Rig.Request("count").Text;
        Rig.Send("request/count", "{}", duplicate: true);

        Assert.AreEqual(first, Rig.RunUntilPublished("response/count").Text);
        Assert.AreEqual(1, _handler.Runs);
    }

    [TestMethod]
    public void A_redelivery_whose_first_copy_never_came_runs()
    {
        Rig.Send("request/count", "{}", duplicate: true);

        Assert.AreEqual(1, (int)Rig.RunUntilPublished("response/count")["data"]!);
    }

    [TestMethod]
    public void A_transaction_runs_once_in_ten_minutes_and_a_request_without_one_every_time()
    {
        string[] payloads = ["", "{}", "{}", """{"transaction":"a"}""", """{"transaction":"a"}""", """{"transaction":"b"}"""];

        CollectionAssert.AreEqual(
            new[] { 1, 2, 3, 4, 4, 5 }, Array.ConvertAll(payloads, payload => (int)Rig.Request("count", payload)["data"]!));
        Assert.AreEqual(6, (int)Rig.RunMinutes(10).Request("count", payloads[3])["data"]!);
    }

    [TestMethod]
    public void A_request_may_have_2048_bytes_and_no_more()
    {
        Assert.AreEqual("ok", (string?)Rig.Request("count", "{}".PadRight(2048))["status"]);
        Assert.Contains("2048", (string)Rig.Request("count", "{}".PadRight(2049))["error"]!);
        Assert.Contains("2048", (string)Rig.Request("count", "{}".PadRight(1_000_000))["error"]!);
        Assert.AreEqual(1, _handler.Runs);
    }

    [TestMethod]
    public void A_request_may_be_eight_levels_deep_and_no_more()
    {
        static string Nested(int levels) => string.Concat(Enumerable.Repeat("{\"a\":", levels)) + "1" + new string('}', levels);

        Assert.AreEqual("ok", (string?)Rig.Request("count", Nested(8))["status"]);
        Assert.Contains("8 levels", (string)Rig.Request("count", Nested(9))["error"]!);
        Assert.AreEqual(1, _handler.Runs);
    }

    [TestMethod]
    public void Beyond_a_burst_of_twenty_only_two_requests_a_second_run_and_the_rest_are_told_why()
    {
        Rig.PollIntervalMs = 1;
        var responses = Enumerable.Range(0, 30).Select(i => Rig.Request("count", $$"""{"transaction":{{i}}}""")).ToList();

        Assert.AreEqual(20, _handler.Runs);
        Assert.StartsWith("Too many requests", (string?)responses[29]["error"]);
        Assert.AreEqual(29, (int)responses[29]["transaction"]!);
        Rig.RunSeconds(1);
        CollectionAssert.AreEqual(
            new[] { "ok", "ok", "error" }, Enumerable.Range(0, 3).Select(_ => (string?)Rig.Request("count")["status"]).ToList());
    }

    [TestMethod]
    [DataRow("restrat", "{}", "restart")]
    [DataRow("restart", """{"now":true}""", "now")]
    [DataRow("restart", "yes", "JSON")]
    [DataRow("restart", "[]", "object")]
    public void A_bad_request_is_refused_with_its_cause(string name, string payload, string cause)
    {
        Assert.Contains(cause, (string)Rig.Request(name, payload)["error"]!);
        Assert.AreEqual(0, Rig.RunSeconds(5).Board.Restarts);
    }

    [TestMethod]
    public void A_handler_that_throws_costs_one_request_and_no_restart()
    {
        _handler.Throws = true;

        Assert.AreEqual("The gateway failed on this request (InvalidOperationException).", (string?)Rig.Request("count")["error"]);
        Assert.AreEqual(1, _site.Counter("requests_refused"));
    }

    private sealed class Counting : IRequestHandler
    {
        public int Runs { get; private set; }

        public bool Throws { get; set; }

        public string Handle(JsonSection request, long nowMs) => Throws ? throw new InvalidOperationException("hunter2") : $"{++Runs}";
    }
}
