using Ceibo.Simulation;
using Ceibo.Supervision;

namespace Ceibo.Tests.Delivery;

[TestClass]
public class RestartTests
{
    [TestMethod]
    public void The_watchdog_is_fed_only_while_the_loop_runs_and_a_stall_restarts_the_gateway()
    {
        var rig = new Site().Online().Rig;
        var supervisor = new Supervisor(rig.Ports);
        for (int i = 0; i < 100; i++)
        {
            supervisor.Beat();
            Assert.IsTrue(supervisor.Check());
        }

        Assert.AreEqual(60, ChecksUntilRestart(supervisor));
        supervisor.Beat();
        Assert.IsFalse(supervisor.Check());
        Assert.AreEqual(100, rig.Board.WatchdogFeeds);
        Assert.AreEqual(1, rig.Board.Restarts);
        Assert.AreEqual("stalled", ReasonAfterReboot(rig));
    }

    [TestMethod]
    public void A_start_that_hangs_is_given_fifteen_minutes_with_the_watchdog_fed()
    {
        var rig = new Site().Rig;
        Assert.AreEqual(900, ChecksUntilRestart(new Supervisor(rig.Ports)));
        Assert.AreEqual(899, rig.Board.WatchdogFeeds);
    }

    [TestMethod]
    public void An_escaped_exception_restarts_the_gateway_and_only_its_type_is_told()
    {
        var rig = new Site().Online().Rig;
        new Supervisor(rig.Ports).Fail(new FormatException("hunter2"));

        Assert.AreEqual(1, rig.Board.Restarts);
        Assert.AreEqual("exception: FormatException", ReasonAfterReboot(rig));
        Assert.DoesNotContain("hunter2", rig.Log.ToString());
    }

    [TestMethod]
    public void Each_start_gives_the_reason_for_its_own_restart_only()
    {
        var rig = new Site().Rig;
        Assert.AreEqual("first_start", (string?)rig.NextHealth()["restart_reason"]);
        rig.Stop();
        Assert.AreEqual("stopped", ReasonAfterReboot(rig));
        Assert.AreEqual("cut_off", ReasonAfterReboot(rig));
        rig.Board.ResetCause = "brownout";
        Assert.AreEqual("brownout", ReasonAfterReboot(rig));
    }

    [TestMethod]
    public void A_requested_restart_answers_says_offline_and_keeps_the_newest_readings()
    {
        var site = new Site().Online();
        site.AddReadings(5);
        Assert.AreEqual("""{"status":"ok","data":{},"transaction":7}""", site.Rig.Request("restart", """{"transaction":7}""").Text);
        site.Rig.RunUntil(() => site.Rig.Board.Restarts == 1, limitSeconds: 4);
        site.CatchUp();

        CollectionAssert.AreEqual(
            new[] { "online", "offline", "online" }, site.Rig.Published("state").ConvertAll(state => (string?)state["state"]));
        Assert.AreEqual("requested", (string?)site.Rig.Retained("health")!["restart_reason"]);
        CollectionAssert.AreEqual(Site.Numbers(1, 5), site.Delivered);
    }

    [TestMethod]
    public void A_restart_that_is_delivered_again_after_it_has_happened_does_not_run_twice()
    {
        var rig = new Site().Online().Rig;
        rig.Request("restart");
        rig.RunSeconds(10).Send("request/restart", "{}", duplicate: true);

        Assert.IsTrue((bool)rig.RunUntilPublished("response/restart")["data"]!["repeated"]!);
        Assert.AreEqual(1, rig.RunSeconds(10).Board.Restarts);
    }

    [TestMethod]
    public void A_stop_waits_three_seconds_for_a_silent_broker_and_leaves_the_goodbye_to_the_will()
    {
        var site = new Site().Online();
        site.Uplink.IsBlackHole = true;
        long beganMs = site.Rig.NowMs;
        site.Rig.Gateway!.BeginStop();
        site.Rig.RunUntil(() => site.Rig.Gateway.IsStopped);

        Assert.IsInRange(3000, 3100, site.Rig.NowMs - beganMs);
        Assert.AreEqual("offline", (string?)site.Rig.Retained("state")!["state"]);
    }

    [TestMethod]
    public void The_gateway_takes_a_new_boot_number_before_its_sequence_runs_out()
    {
        var site = new Site().Online();
        int boot = site.Stage.Boot;
        site.Stage.Events.Stamper.LatestId |= int.MaxValue - 1000;
        site.Rig.RunSeconds(10);

        Assert.AreEqual(boot + 1, site.Stage.Boot);
        Assert.AreEqual("sequence_exhausted", (string?)site.Rig.Retained("health")!["restart_reason"]);
    }

    private static int ChecksUntilRestart(Supervisor supervisor) => Enumerable.Range(1, 1000).First(_ => !supervisor.Check());

    private static string? ReasonAfterReboot(GatewayRig rig)
    {
        rig.Reboot();
        return (string?)rig.NextHealth()["restart_reason"];
    }
}
