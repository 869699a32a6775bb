using Ceibo.Portable.Tests.Json;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Sensors
{
    /// <summary>When a rule may raise its alarm. A count of 600 is 60 °C.</summary>
    [TestClass]
    public class ArmingTests
    {
        private const long MidnightUtcMs = 1767225600000;
        private const long HourMs = 3600000;
        private const string Site = "'utc_offset':'-05:00','sensors':[{'pin':'AD0','preset':'lm35'},{'pin':'DIO4','preset':'pir'}],"
            + "'rules':["
            + "{'name':'fire','sensor':'temperature','above':55},{'name':'night','sensor':'motion','edge':'rising','between':['18:00',"
            + "'06:00']}]";

        [TestMethod]
        public void Hours_are_local_run_past_midnight_and_end_at_their_last_minute()
        {
            Assert.IsFalse(RaisesAt(MidnightUtcMs + (23 * HourMs) - 1));
            Assert.IsTrue(RaisesAt(MidnightUtcMs + (23 * HourMs)));
            Assert.IsTrue(RaisesAt(MidnightUtcMs + (5 * HourMs)));
            Assert.IsTrue(RaisesAt(MidnightUtcMs + (11 * HourMs) - 1));
            Assert.IsFalse(RaisesAt(MidnightUtcMs + (11 * HourMs)));
            Assert.IsTrue(RaisesAt(0), "While the clock is not set");
        }

        [TestMethod]
        public void The_days_walkers_do_not_keep_the_nights_alarm_alive()
        {
            var bench = new SensorBench(Site) { OriginUnixMs = MidnightUtcMs + (11 * HourMs) - 5000 };
            for (int pulse = 0; pulse < 10; pulse++)
            {
                bench.SendDio4(1);
                bench.SendDio4(0);
                bench.Wait(20);
            }

            Assert.AreEqual("+night@0 -night@60", bench.Changes);
        }

        [TestMethod]
        public void A_disarmed_rule_raises_nothing_until_its_time_is_up_and_a_raised_fire_stands()
        {
            var bench = new SensorBench(Site);
            bench.Arming.Set("fire", null, 100, 0);
            bench.SendEvery(40, 600, 600, 600, 600);
            bench.Arming.Set("fire", null, 100, bench.NowMs);
            bench.SendEvery(40, 600, 200);
            Assert.AreEqual("+fire@120 -fire@200", bench.Changes);
        }

        [TestMethod]
        public void Nodes_are_disarmed_and_armed_one_by_one()
        {
            var bench = new SensorBench(Site);
            bench.Arming.Set("fire", new long[] { 1, 2, 3 }, 100, 0);
            bench.Arming.Set("fire", new long[] { 2 }, 0, 0);
            bench.Arming.Set("fire", new long[] { 3 }, 5, 0);
            Assert.AreEqual(
                JsonInput.Text("[{'rule':'fire','nodes':['0000000000000001'],'remaining_s':100},"
                    + "{'rule':'fire','nodes':['0000000000000003'],'remaining_s':5}]"),
                bench.Arming.ToJson(0));
            bench.Send(600);
            Assert.AreEqual("+fire@0", bench.Changes);

            bench.Arming.Set("fire", null, 50, 0);
            JsonInput.AssertRefused("is disarmed on every node", () => bench.Arming.Set("fire", new long[] { 1 }, 0, 0));
            bench.Arming.Set("fire", null, 0, 0);
            Assert.AreEqual("[]", bench.Arming.ToJson(0));
        }

        [TestMethod]
        public void Restarts_without_a_clock_use_the_time_up_too()
        {
            var bench = new SensorBench(Site);
            bench.Arming.Set("fire", null, 30, 0);
            for (int start = 0; start < 3; start++)
            {
                bench.Reboot();
                Assert.IsTrue(bench.Arming.ToJson(bench.NowMs) != "[]");
                bench.Wait(11);
            }

            bench.Reboot();
            Assert.AreEqual("[]", bench.Arming.ToJson(bench.NowMs));
        }

        [TestMethod]
        public void A_refused_alarm_is_offered_again_with_or_without_another_sample()
        {
            var bench = new SensorBench(Site) { Refuses = true };
            bench.SendEvery(10, 600, 600);
            bench.Refuses = false;
            bench.Send(600);
            Assert.AreEqual("+fire@20", bench.Changes);

            var silent = new SensorBench(Site) { Refuses = true };
            silent.SendEvery(100, 600);
            silent.Refuses = false;
            silent.Wait(31);
            Assert.IsTrue(silent.IsRaised("fire", SensorBench.Hex));
        }

        [TestMethod]
        public void The_top_of_a_thermometers_range_says_so_and_meets_any_threshold()
        {
            var bench = new SensorBench(
                "'sensors':[{'pin':'AD0','preset':'tmp36'},{'pin':'AD1','preset':'voltage'}],'rules':["
                + "{'name':'fire','sensor':'temperature','above':80,'hysteresis':5},{'name':'volts','sensor':'voltage','above':3500}]");
            bench.Node.AdcFullScaleMv = 1200;
            bench.Send(1022, 1000);
            Assert.AreEqual("", bench.Changes);

            bench.Send(1023, 1023);
            Assert.AreEqual(
                JsonInput.Text("'values':{'temperature':70.0,'voltage':1.200},'over_range':['temperature','voltage']}"), bench.LastBody);
            Assert.IsTrue(bench.Message.Contains("is 70 °C or more (the top of its range), which counts as above 80 °C."), bench.Message);
            bench.SendEvery(10, 1000, 900);
            Assert.AreEqual("+fire@0 -fire@10", bench.Changes);
        }

        [TestMethod]
        public void A_thermometer_that_dies_neither_ends_a_fire_nor_starts_one_when_it_recovers()
        {
            var bench = new SensorBench("'sensors':[{'pin':'AD0','preset':'lm35'}],'rules':["
                + "{'name':'fire','sensor':'temperature','above':55},{'name':'rise','sensor':'temperature','rise_per_min':8}]");
            bench.SendEvery(10, 600, 0);
            Assert.AreEqual(JsonInput.Text("'values':{'temperature':0.0},'under_range':['temperature']}"), bench.LastBody);
            bench.SendEvery(10, 1, 250, 250);
            Assert.AreEqual("+fire@0 -fire@30", bench.Changes);
        }

        private static bool RaisesAt(long unixMs)
        {
            var bench = new SensorBench(Site) { OriginUnixMs = unixMs };
            bench.SendDio4(1);
            return bench.Changes != "";
        }
    }
}
