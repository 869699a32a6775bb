using Ceibo.Portable.Tests.Bench;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.WholeGateway
{
    [TestClass]
    public class BytesToTopicsTests
    {
        private const string Router = "0013A20040E43745";
        private const string Topics = "ceibo/prosperina/";
        private const string ReadingTopic = Topics + "nodes/" + Router + "/reading";
        private const string DirectRoute = "A1" + Router + "7D11 01 00";

        // DIO4 high, AD0 at 660 counts of 1023 (774.2 mV) and AD1 at 512 (600.6 mV).
        private const string Sample = "01 0010 03 0010 0294 0200";
        private const string ExplicitSample = "91" + Router + "7D11 E8 E8 0092 C105 01" + Sample;
        private const string Values = "\"values\":{\"temperature\":27.4,\"AD1_mv\":601,\"DIO4\":1}}";

        private const string Config = "{\"gateway\":\"prosperina\",\"broker\":{\"host\":\"127.0.0.1\",\"tls\":false},"
            + "\"nodes\":[{\"address\":\"" + Router + "\",\"name\":\"Ruteador \\u00f1\","
            + "\"sensors\":[{\"pin\":\"AD0\",\"name\":\"temperature\",\"unit\":\"°C\",\"scale\":0.1,\"offset\":-50}]}],"
            + "\"links\":[{\"from\":\"" + BenchRadio.Address + "\",\"to\":\"" + Router + "\",\"distance_m\":56.82}]}";

        [TestMethod]
        public void A_sample_becomes_a_reading_a_node_and_a_link_held_against_the_model()
        {
            GatewayBench bench = Started();

            bench.Radio.SayFrame(DirectRoute);
            bench.Radio.SayFrame(ExplicitSample);
            bench.Run(2000);

            Assert.AreEqual("{\"state\":\"online\"}", bench.Broker.Last(Topics + "state"));
            Assert.AreEqual(
                "{\"boot\":1,\"seq\":1,\"time\":\"2026-01-01T00:00:01.020Z\",\"node\":\"" + Router + "\"," + Values,
                bench.Broker.Last(ReadingTopic));
            Assert.AreEqual("{\"state\":\"online\"}", bench.Broker.Last(Topics + "nodes/" + Router + "/availability"));
            AssertHolds(bench, "nodes/" + Router + "/info", "\"name\":\"Ruteador ñ\"", "\"address16\":\"7D11\"", "\"hops\":1");
            AssertHolds(
                bench,
                "links/" + Router + "/" + BenchRadio.Address,
                "\"rssi_dbm\":-88,",
                "\"margin_db\":8,",
                "\"expected_dbm\":-86.08,",
                "\"deviation_db\":-1.9");
        }

        [TestMethod]
        [DataRow(1600, "0200", 1)]
        [DataRow(1600, "0201", 2)]
        [DataRow(1000, "0200", 2)]
        public void A_sample_that_comes_again_at_the_radios_retry_time_gives_no_second_reading(int gapMs, string lastValue, int readings)
        {
            GatewayBench bench = Started();
            bench.Run(10000);

            bench.Radio.SayFrame(ExplicitSample);
            bench.Run(gapMs);
            bench.Radio.SayFrame(ExplicitSample.Substring(0, ExplicitSample.Length - 4) + lastValue);
            bench.Run(1000);

            AssertHolds(bench, "nodes/" + Router + "/reading", "\"seq\":" + readings.ToString() + ",");
        }

        [TestMethod]
        public void A_sample_without_its_senders_address_waits_for_the_answer_to_who_sent_it()
        {
            GatewayBench bench = Started();

            bench.Radio.SayFrame("91 FFFFFFFFFFFFFFFF 7D11 E8 E8 0092 C105 01" + Sample);
            bench.Run(1000);
            Assert.IsNull(bench.Broker.Last(ReadingTopic));
            bench.Radio.SayFrame("91 FFFFFFFFFFFFFFFF 7D11 00 00 8001 0000 01 01 00 4537E44000A21300 117D");
            bench.Run(1000);

            AssertHolds(bench, "nodes/" + Router + "/reading", "\"time\":\"2026-01-01T00:00:01.020Z\"", Values);
        }

        [TestMethod]
        public void A_sample_overtakes_a_change_of_config_which_is_in_force_after_the_restart()
        {
            GatewayBench bench = Started();
            bench.IsWorkerSlow = true;
            bench.Broker.Send(
                Topics + "request/config", "{\"set\":{\"nodes\":{\"" + Router + "\":{\"name\":\"Cañada\",\"report_interval_s\":60}}}}");
            bench.Run(1000);
            bench.Radio.SayFrame(ExplicitSample);
            bench.Run(1000);
            AssertHolds(bench, "nodes/" + Router + "/reading", Values);
            Assert.IsNull(bench.Broker.Last(Topics + "response/config"));

            bench.IsWorkerSlow = false;
            bench.Run(1000);
            AssertHolds(bench, "response/config", "\"restarting\":true");

            bench.Boot();
            bench.Broker.Send(Topics + "request/config", "{}");
            bench.Run(1000);
            AssertHolds(bench, "response/config", "\"source\":\"remote\"", "\"name\":\"Cañada\"");
        }

        [TestMethod]
        public void A_plain_sample_frame_behind_noise_and_a_cut_frame_gives_the_same_values()
        {
            GatewayBench bench = Started();

            bench.Radio.Say(Wire.Bytes("FF 00 7E 00 20 92 00"));
            bench.Radio.SayFrame("92" + Router + "7D11 01" + Sample);
            bench.Run(1000);

            AssertHolds(bench, "nodes/" + Router + "/reading", Values);
        }

        [TestMethod]
        public void A_stranger_on_a_noisy_line_has_its_reading_published_and_is_a_node_from_its_second()
        {
            const string Stranger = "0013A20040E43744";
            GatewayBench bench = Started();
            bench.Radio.Say(Wire.Bytes("7E 7E 7E 7E 7E 7E 7E 7E 7E 7E"));
            bench.Run(1000);

            bench.Radio.SayFrame("92" + Stranger + "1234 01" + Sample);
            bench.Run(1000);
            AssertHolds(bench, "nodes/" + Stranger + "/reading", "\"AD0_mv\":774,");
            Assert.IsNull(bench.Broker.Last(Topics + "nodes/" + Stranger + "/info"));

            bench.Radio.SayFrame("92" + Stranger + "1234 01" + Sample);
            bench.Run(1000);
            AssertHolds(bench, "nodes/" + Stranger + "/info", "\"address16\":\"1234\"");
        }

        [TestMethod]
        public void A_reading_taken_with_the_uplink_down_arrives_after_a_power_cut_with_its_own_time()
        {
            GatewayBench bench = Started();
            bench.Broker.IsUp = false;
            bench.Radio.SayFrame(ExplicitSample);
            bench.Run(11000);
            Assert.IsNull(bench.Broker.Last(ReadingTopic));

            bench.Broker.IsUp = true;
            bench.Boot();
            bench.Run(3000);

            AssertHolds(bench, "nodes/" + Router + "/reading", "{\"boot\":1,\"seq\":1,\"time\":\"2026-01-01T00:00:01.020Z\"", Values);
        }

        [TestMethod]
        public void A_range_test_request_is_answered_and_ends_in_a_result()
        {
            GatewayBench bench = Started();
            bench.Radio.SayFrame(DirectRoute);

            bench.Broker.Send(Topics + "request/range-test", "{\"node\":\"0013a20040e43745\",\"count\":4,\"transaction\":\"t1\"}");
            bench.Run(6000);

            AssertHolds(bench, "response/range-test", "\"status\":\"ok\"", "\"transaction\":\"t1\"");
            AssertHolds(
                bench,
                "range-test/result",
                "\"sent\":4,\"received\":4,\"tx_errors\":0,\"lost\":0,\"success_percent\":100,",
                "\"mean_dbm\":-88,",
                "\"error_percent\":2.23,",
                "\"verdict\":\"pass\"");
        }

        [TestMethod]
        public void The_button_tests_the_node_that_identified_itself()
        {
            GatewayBench bench = Started();
            bench.Radio.SayFrame("91 0013A20000000007 0007 E8 E8 0095 C105 02" + "0007 0013A20000000007 22 FF 00 FFFE 01 01 C105 101E");

            bench.Board.ButtonDown = true;
            bench.Run(200);
            bench.Board.ButtonDown = false;
            bench.Run(52000);

            AssertHolds(
                bench,
                "range-test/result",
                "\"node\":\"0013A20000000007\"",
                "\"name\":\"\\\"",
                "\"sent\":50,\"received\":50,",
                "\"trigger\":\"button\"");
        }

        private static GatewayBench Started()
        {
            var bench = new GatewayBench(Config, TestJson.Parser);
            bench.Run(1000);
            Assert.AreEqual("The radio is ready: " + BenchRadio.Address + ", firmware 21A7.", bench.Board.LastLogLine);
            return bench;
        }

        private static void AssertHolds(GatewayBench bench, string topic, params string[] parts)
        {
            string payload = bench.Broker.Last(Topics + topic) ?? "nothing";
            foreach (string part in parts)
            {
                Assert.IsTrue(payload.Contains(part), topic + " lacks " + part + " in " + payload);
            }
        }
    }
}
