using System.Text;
using Ceibo.Portable.Tests.Bench;
using Ceibo.Roster;
using Ceibo.XBee;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.WholeGateway
{
    [TestClass]
    public class RosterTests
    {
        private const string Router = "0013A20040E43745";
        private const string Spare = "0013A200417D0077";
        private const string Topics = "ceibo/hill/";

        // From an end device, which is asked nothing and so is heard only this once.
        private const string Sample = "91" + Router + "7D11 E8 E8 0092 C105 41" + "01 0000 01 0294";
        private const string Site = "{\"gateway\":\"hill\",\"broker\":{\"host\":\"127.0.0.1\",\"tls\":false},"
            + "\"home_assistant\":{\"enabled\":true},\"sensors\":[{\"pin\":\"AD0\",\"preset\":\"tmp36\",\"name\":\"año\"}]}";

        [TestMethod]
        public void A_retained_info_gives_back_its_name_role_supply_and_time()
        {
            const string Info = "{\"address\":\"" + Router + "\",\"name\":\"Peña \\\"alta\\\\\",\"role\":\"end_device\","
                + "\"supply_mv\":2987,\"last_seen\":\"2026-02-08T09:08:07.006Z\"}";

            var node = EarlierNode.OfInfo(1, Encoding.UTF8.GetBytes(Info));

            Assert.AreEqual("\"Peña \\\"alta\\\\\"", node.NameJson);
            Assert.AreEqual((int)NodeRole.EndDevice, (int)node.Role);
            Assert.AreEqual(2987, node.SupplyMv);
            Assert.AreEqual(1770541687006L, node.SeenUnixMs);
        }

        [TestMethod]
        public void An_info_that_something_else_wrote_gives_only_its_address()
        {
            Assert.IsFalse(EarlierNode.OfInfo(1, new byte[] { 0xFF, 0xC3, (byte)'"' }).WasHeard);
            Assert.IsFalse(EarlierNode.OfInfo(1, new byte[0]).WasHeard);
            Assert.IsFalse(EarlierNode.OfInfo(1, Encoding.UTF8.GetBytes("{\"a\":1,\"last_seen\":\"2026-13-45T99\"}")).WasHeard);
            Assert.IsNull(EarlierNode.OfInfo(1, Encoding.UTF8.GetBytes("{\"a\":1,\"name\":\"no end")).NameJson);
        }

        [TestMethod]
        public void A_node_that_was_heard_keeps_its_last_seen_across_a_power_cut()
        {
            GatewayBench bench = Heard();
            bench.Run(5000);
            bench.Broker.Forget();

            bench.Boot();
            bench.Run(5000);

            string info = bench.Broker.Last(Topics + "nodes/" + Router + "/info");
            Assert.IsTrue(info.Contains("\"last_seen\":\"2026-01-01T00:00:01.020Z\""), info);
        }

        [TestMethod]
        public void A_node_is_renamed_and_replaced_and_Home_Assistant_is_told()
        {
            GatewayBench bench = Heard();

            bench.Broker.Send(
                Topics + "request/edit-node", "{\"node\":\"" + Router + "\",\"name\":\"Cañada\",\"lat\":-2.15,\"lon\":-79.97}");
            bench.Broker.Send(Topics + "request/replace-node", "{\"node\":\"cañada\",\"with\":\"" + Spare + "\"}");
            bench.Run(25000);

            Assert.IsTrue(
                bench.Broker.Last(Topics + "nodes/" + Spare + "/info").Contains("\"name\":\"Cañada\",\"lat\":-2.15,\"lon\":-79.97"));
            Assert.AreEqual("", bench.Broker.Last(Topics + "nodes/" + Router + "/info"));
            Assert.AreEqual("", bench.Broker.Last("homeassistant/device/ceibo_hill_" + Router + "/config"));
            Assert.IsTrue(bench.Broker.Last("homeassistant/device/ceibo_hill_" + Spare + "/config").Contains(".get(\\\"año\\\",'')}}\""));
        }

        private static GatewayBench Heard()
        {
            var bench = new GatewayBench(Site, TestJson.Parser);
            bench.Run(1000);
            bench.Radio.SayFrame(Sample);
            bench.Run(1000);
            return bench;
        }
    }
}
