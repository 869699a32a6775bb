using Ceibo.Config;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Mesh
{
    [TestClass]
    public class NodeTableTests
    {
        private const long First = 0x0013A200FFFFFF00;

        [TestMethod]
        public void While_the_line_is_noisy_a_new_address_is_believed_only_when_it_comes_again()
        {
            var nodes = new NodeTable(new GatewayConfig());
            nodes.Noise.Observe(NoiseGuard.BrokenFramesLimit - 1, 0);
            Assert.IsNotNull(nodes.FindOrBelieve(First));

            nodes.Noise.Observe(NoiseGuard.BrokenFramesLimit, 1);
            Assert.IsNull(nodes.FindOrBelieve(First + 1));
            Assert.IsNull(nodes.FindOrBelieve(First + 2));
            Assert.IsNotNull(nodes.FindOrBelieve(First + 1));

            nodes.Noise.Observe(100, NoiseGuard.PeriodMs);
            Assert.IsNull(nodes.FindOrBelieve(First + 2));

            nodes.Noise.Observe(100, 2 * NoiseGuard.PeriodMs);
            Assert.IsNotNull(nodes.FindOrBelieve(First + 3));
        }

        [TestMethod]
        public void Five_hundred_nodes_are_found_by_either_address_after_all_have_rejoined()
        {
            var nodes = new NodeTable(new GatewayConfig());
            for (int i = 0; i < 1000; i++)
            {
                nodes.SetAddress16(nodes.FindOrAdd(First + (i % 500)), 1 + (i * 61));
            }

            Assert.AreEqual(500, nodes.Count);
            for (int i = 0; i < 500; i++)
            {
                Assert.AreEqual(First + i, nodes.Find(First + i).Address);
                Assert.AreEqual(First + i, nodes.Find16(1 + ((500 + i) * 61)).Address);
                Assert.IsNull(nodes.Find16(1 + (i * 61)));
            }
        }

        [TestMethod]
        public void A_node_that_takes_anothers_short_address_ends_the_routes_through_it()
        {
            var nodes = new NodeTable(new GatewayConfig());
            Node relay = nodes.FindOrAdd(First);
            Node far = nodes.FindOrAdd(First + 1);
            nodes.SetAddress16(relay, 0x1234);
            nodes.SetRoute(far, new ushort[] { 0x1234 });

            nodes.SetAddress16(nodes.FindOrAdd(First + 2), 0x1234);

            Assert.AreEqual(Zigbee.UnknownAddress16, relay.Address16);
            Assert.IsNull(far.Route);
        }

        [TestMethod]
        public void The_addresses_that_name_no_node_are_never_stored()
        {
            var nodes = new NodeTable(new GatewayConfig());
            Node node = nodes.FindOrAdd(First);
            nodes.SetAddress16(node, 0x1234);

            nodes.SetAddress16(node, 0xFFFD);

            Assert.AreEqual(0x1234, node.Address16);
            Assert.IsNull(nodes.FindOrAdd(Zigbee.UnknownAddress64));
            Assert.IsNull(nodes.FindOrAdd(Zigbee.BroadcastAddress64));
        }

        [TestMethod]
        public void A_full_table_refuses_and_counts_a_new_node_but_takes_the_coordinator()
        {
            var config = new GatewayConfig();
            config.Limits.Nodes = 1;
            var nodes = new NodeTable(config);
            nodes.FindOrAdd(First);

            Assert.IsNull(nodes.FindOrAdd(First + 1));
            nodes.SetCoordinator(First + 2, RadioFamily.S2, 0);

            Assert.AreEqual(1, nodes.Refused);
            Assert.AreEqual(First + 2, nodes.Find16(Zigbee.CoordinatorAddress16).Address);
        }
    }
}
