using Ceibo.Json;
using Ceibo.Portable.Tests.Json;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Sensors
{
    /// <summary>On this bench a count of 551 is 55.1 °C, and one of 29 is 29 %.</summary>
    [TestClass]
    public class RuleTests
    {
        private const string Motion = "'sensor':'motion','edge':'rising'";

        [TestMethod]
        public void Above_is_strict_and_hysteresis_stops_the_chatter()
        {
            SensorBench bench = With("'sensor':'t','above':55,'hysteresis':5,'message':'Go.'");
            bench.SendEvery(10, 550, 551);
            Assert.AreEqual("0013A20040E43745: t is 55.1 °C, above 55 °C. Go.", bench.Message);
            Assert.AreEqual(JsonInput.Text("{'sensor':'t','value':55.1,'unit':'°C','above':55}"), bench.Evidence);

            bench.SendEvery(10, 540, 560, 501, 500, 540);
            Assert.AreEqual("+r@10 -r@50", bench.Changes);
        }

        [TestMethod]
        public void Below_mirrors_it()
        {
            SensorBench bench = With("'sensor':'t','below':10,'hysteresis':2");
            bench.SendEvery(10, 100, 99, 119, 120);
            Assert.AreEqual("+r@10 -r@30", bench.Changes);
        }

        [TestMethod]
        public void A_hold_needs_a_later_sample_and_starts_again_after_a_good_one()
        {
            SensorBench bench = With("'sensor':'t','above':55,'hold_s':30");
            bench.SendEvery(300, 600, 200);
            bench.SendEvery(10, 600, 600, 600, 200, 600, 600, 600, 600);
            Assert.AreEqual("+r@670", bench.Changes);
        }

        [TestMethod]
        public void Hot_and_dry_needs_both_at_once()
        {
            SensorBench bench = With("'sensor':'t','above':35,'and':{'sensor':'rh','below':30}");
            bench.Send(360);
            bench.Send(360, 30);
            bench.Send(350, 29);
            Assert.AreEqual("", bench.Changes);

            bench.Send(360, 29);
            Assert.AreEqual(
                JsonInput.Text("{'sensor':'t','value':36,'unit':'°C','above':35,'and':{'sensor':'rh','value':29,'unit':'%','below':30}}"),
                bench.Evidence);
            bench.Wait(5);
            bench.Send(360, 31);
            Assert.AreEqual("+r@0 -r@5", bench.Changes);
        }

        [TestMethod]
        public void A_sample_without_the_pin_changes_nothing()
        {
            SensorBench bench = With("'sensor':'t','above':55");
            bench.Send(600);
            bench.SendDio4(1);
            bench.Wait(5);
            Assert.AreEqual("+r@0", bench.Changes);
        }

        [TestMethod]
        public void A_rise_is_caught_at_any_sample_rate_and_noise_is_not_magnified()
        {
            SensorBench bench = With("'sensor':'t','rise_per_min':8");
            bench.SendEvery(1, 250, 260, 250, 260, 250);
            bench.SendEvery(60, 250, 320, 390, 460);
            Assert.AreEqual("", bench.Changes);

            bench.SendEvery(60, 550);
            Assert.AreEqual(JsonInput.Text("{'sensor':'t','value':55,'rate_per_min':9,'unit':'°C','rise_per_min':8}"), bench.Evidence);
            bench.SendEvery(60, 550);
            Assert.AreEqual("+r@245 -r@305", bench.Changes);

            SensorBench fast = With("'sensor':'t','rise_per_min':8");
            fast.SendEvery(5, 250, 280, 310, 340);
            Assert.AreEqual("+r@15", fast.Changes);

            SensorBench slow = With("'sensor':'t','rise_per_min':8");
            slow.SendEvery(300, 100, 490, 900);
            Assert.AreEqual("+r@600", slow.Changes);
        }

        [TestMethod]
        public void A_one_sample_pulse_raises_at_once_even_as_the_first_sample_and_lasts_a_minute()
        {
            SensorBench bench = With(Motion);
            bench.SendDio4(1);
            bench.SendDio4(0);
            bench.Wait(30);
            bench.SendDio4(1);
            bench.SendDio4(0);
            bench.Wait(120);
            Assert.AreEqual("+r@0 -r@90", bench.Changes);
        }

        [TestMethod]
        public void A_pin_that_stays_put_for_the_hold_needs_no_second_sample()
        {
            SensorBench bench = With("'sensor':'motion','edge':'falling','hold_s':20");
            bench.SendDio4(0);
            bench.Wait(10);
            bench.SendDio4(1);
            bench.SendDio4(0);
            bench.Wait(100);
            Assert.AreEqual("+r@30", bench.Changes);
        }

        [TestMethod]
        public void A_pulse_in_a_flood_raises_its_alarm_and_keeps_its_reading()
        {
            SensorBench bench = With(Motion);
            for (int i = 0; i < 20; i++)
            {
                bench.SendDio4(0);
            }

            Assert.AreEqual(10, bench.Records.Count);
            bench.SendDio4(1);
            bench.SendDio4(0);
            Assert.AreEqual("+flooding@0 +r@0", bench.Changes);
            Assert.AreEqual(JsonInput.Text("'values':{'motion':1}}"), bench.LastBody);
        }

        [TestMethod]
        public void A_chattering_input_floods_neither_the_readings_nor_the_alarms()
        {
            SensorBench bench = With(Motion + ",'clear_after_s':0");
            for (int i = 0; i < 600; i++)
            {
                bench.SendDio4(1 - (i % 2));
                bench.Wait(1);
            }

            Assert.IsTrue(bench.Records.Count <= 110);
            Assert.IsTrue(bench.RaiseCalls > 1 && bench.Changes.Split(' ').Length <= 14, bench.Changes);
            bench.Wait(61);
            Assert.IsFalse(bench.IsRaised("r", SensorBench.Hex) || bench.IsRaised("flooding", SensorBench.Hex));
        }

        [TestMethod]
        public void A_flooding_node_spends_only_its_own_allowance_and_every_drop_is_counted()
        {
            SensorBench bench = With(Motion);
            for (int i = 0; i < 25; i++)
            {
                bench.Stage.OnData(bench.Node, new byte[1], 0, 1, 0);
            }

            bench.Wait(60);
            Assert.AreEqual("0013A20040E43745 has slowed down. Readings dropped: 15.", bench.Message);
            bench.SendEvery(0, new int[11]);
            bench.Use("0013A20000000002");
            bench.Send(1);

            var counters = new JsonFields();
            bench.Stage.Describe(new JsonFields(), counters, 0);
            Assert.AreEqual(21, bench.Records.Count);
            Assert.AreEqual("\"readings_flood_dropped\":16", counters.Members);
        }

        [TestMethod]
        public void An_alarm_from_before_a_reboot_is_confirmed_within_its_hysteresis_and_then_cleared()
        {
            SensorBench bench = With("'sensor':'t','above':55,'hysteresis':5,'hold_s':10");
            bench.SendEvery(10, 600, 600);
            bench.Reboot();
            bench.SendEvery(10, 520);
            Assert.AreEqual(2, bench.RaiseCalls);

            bench.Reboot();
            bench.SendEvery(10, 400);
            Assert.AreEqual("+r@10 -r@30", bench.Changes);
        }

        [TestMethod]
        public void A_rule_for_one_node_leaves_the_others_alone()
        {
            SensorBench bench = With("'node':'0013A20000000002','sensor':'supply_mv','below':3000");
            bench.SendBytes(1, 0, 0, 0x80, 0x09, 0x00);
            Assert.AreEqual("", bench.Changes);

            bench.Use("0013A20000000002");
            bench.SendBytes(1, 0, 0, 0x80, 0x09, 0x00);
            Assert.AreEqual("0013A20000000002: supply_mv is 2700 mV, below 3000 mV. Check the site.", bench.Message);
        }

        [TestMethod]
        public void Under_overload_the_rules_see_every_sample_and_the_one_behind_an_alarm_is_kept()
        {
            SensorBench bench = With("'sensor':'t','above':55");
            bench.IsOverloaded = true;
            bench.SendEvery(1, 250, 251, 550, 551, 552);
            Assert.AreEqual("+r@3", bench.Changes);
            Assert.AreEqual(2, bench.SteadySamples);
            Assert.AreEqual(1, bench.Records.Count);
            Assert.AreEqual("\"values\":{\"t\":55.1}}", bench.LastBody);
        }

        private static SensorBench With(string rule)
        {
            return new SensorBench("'limits':{'readings_per_minute':10},'rules':[{'name':'r'," + rule + "}],"
                + "'sensors':[{'pin':'AD0','name':'t','preset':'lm35'},{'pin':'AD1','name':'rh','unit':'%'},{'pin':'DIO4',"
                + "'preset':'pir'}]");
        }
    }
}
