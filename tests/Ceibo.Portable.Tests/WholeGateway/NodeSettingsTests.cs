using Ceibo.Portable.Tests.Bench;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.WholeGateway
{
    [TestClass]
    public class NodeSettingsTests
    {
        private const string Topics = "ceibo/hill/";
        private const string Sleeper = "0013A20040E43745";
        private const string Config = "{\"gateway\":\"hill\",\"broker\":{\"host\":\"127.0.0.1\",\"tls\":false},"
            + "\"nodes\":[{\"address\":\"" + Sleeper + "\",\"report_interval_s\":300}]}";

        [TestMethod]
        public void A_pending_change_is_read_back_from_flash_after_a_power_cut()
        {
            GatewayBench bench = Asked("{\"v+\":65535,\"NI\":\"A \\\"b\\\"\",\"D2\":2}");

            bench.Broker.Forget();
            bench.Boot();
            bench.Run(3000);

            AssertHolds(bench, "nodes/" + Sleeper + "/info", "\"pending_settings\":{\"NI\":\"A \\\"b\\\"\",\"D2\":2,\"V+\":65535}");
        }

        // The bench's radio answers every read with zero.
        [TestMethod]
        [DataRow("{\"D2\":0}", "\"state\":\"done\"")]
        [DataRow("{\"D2\":2}", "D2 reads back as 0, not 2. It has the values that it had before.")]
        public void A_change_is_carried_out_at_the_nodes_next_sample(string set, string outcome)
        {
            GatewayBench bench = Asked(set);

            bench.Radio.SayFrame("92" + Sleeper + "7D11 01 01 0000 01 0294");
            bench.Run(3000);

            AssertHolds(bench, "response/node-settings", outcome);
            AssertHolds(bench, "response/node-settings", "\"transaction\":\"ñ\"");
        }

        private static GatewayBench Asked(string set)
        {
            var bench = new GatewayBench(Config, TestJson.Parser);
            bench.Run(1000);
            bench.Broker.Send(Topics + "request/node-settings", "{\"node\":\"" + Sleeper + "\",\"transaction\":\"ñ\",\"set\":" + set + "}");
            bench.Run(1000);
            AssertHolds(bench, "response/node-settings", "\"state\":\"pending\"");
            return bench;
        }

        private static void AssertHolds(GatewayBench bench, string topic, string part)
        {
            string payload = bench.Broker.Last(Topics + topic) ?? "nothing";
            Assert.IsTrue(payload.Contains(part), topic + " lacks " + part + " in " + payload);
        }
    }
}
