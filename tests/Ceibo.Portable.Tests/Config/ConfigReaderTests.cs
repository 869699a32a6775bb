using Ceibo.Config;
using Ceibo.Portable.Tests.Json;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Config
{
    [TestClass]
    public class ConfigReaderTests
    {
        private const long Address = 0x0013A20040E43745;

        [TestMethod]
        public void A_name_and_a_host_are_enough_and_mean_TLS()
        {
            GatewayConfig config = TestConfig.With("");
            Assert.IsTrue(config.Broker.Tls);
            Assert.AreEqual(8883, config.Broker.Port);
            Assert.IsFalse(config.HomeAssistant);
            Assert.AreEqual(1883, Read("{'gateway':'g','broker':{'host':'::1','tls':false}}").Broker.Port);
        }

        [TestMethod]
        public void An_address_may_be_written_as_XCTU_or_a_label_shows_it()
        {
            string[] forms =
            {
                "0013A20040E43745", "0013a20040e43745", "00 13 A2 00 40 E4 37 45", "0013A200 40E43745", "00:13:a2:00:40:e4:37:45",
                " 0x0013A20040E43745 ",
            };
            foreach (string form in forms)
            {
                Assert.AreEqual(Address, TestConfig.With("'nodes':[{'address':'" + form + "'}]").Nodes[0].Address);
            }
        }

        [TestMethod]
        public void Nodes_are_found_in_any_order_and_planned_ones_are_left_out()
        {
            GatewayConfig config = TestConfig.With(
                "'nodes':[{'address':'0013A20040E43745','name':'b','lat':-2.151864,'lon':-79.9761},{'name':'planned'},"
                    + "{'address':'F013A20040E43745'},{'address':'0013A20000000001'}]");
            Assert.AreEqual(3, config.Nodes.Length);
            Assert.AreEqual("b", config.FindNode(Address).Name);
            Assert.IsTrue(config.FindNode(Address).Position.Lat == -2.151864);
            Assert.IsNotNull(config.FindNode(unchecked((long)0xF013A20040E43745)));
            Assert.IsNull(config.FindNode(Address + 1));
        }

        [TestMethod]
        public void A_misspelt_key_gets_the_right_one()
        {
            AssertRefused("'nodse':[]", "Unknown key 'nodse'. Did you mean 'nodes'?");
            AssertRefused("'coordinator':{'latitude':1}", "Unknown key 'latitude' in coordinator. Did you mean 'lat'?");
            AssertRefused("'nodes':[{},{'Address':''}]", "Unknown key 'Address' in nodes[1]. Did you mean 'address'?");
            AssertRefused("'radio':{'baud_rate_of_the_coordinator':9600}", "Did you mean 'baud'?");
            AssertRefused("'radio':{'xxbaudxxxx':9600}", "Use one of: baud, api_mode");
            AssertRefused("'radio':{'speed':9600}", "Use one of: baud, api_mode");
            JsonInput.AssertRefused("Did you mean 'host'?", () => Read("{'gateway':'g','broker':{'hots':'h'}}"));
        }

        [TestMethod]
        public void A_bad_value_gets_its_key_and_the_fix()
        {
            AssertRefused("'version':2,'future':1", "version is newer than this gateway");
            AssertRefused("'nodes':[{'address':'40E43745'}]", "nodes[0].address must be a radio");
            AssertRefused("'nodes':[{'address':'000000000000FFFF'}]", "nodes[0].address must be a radio");
            AssertRefused(
                "'nodes':[{'address':'0013A20040E43745'},{'address':'0013a20040e43745'}]", "nodes[1].address repeats 0013A20040E43745");
            AssertRefused("'nodes':[{'lat':-92.1,'lon':0}]", "nodes[0].lat must be a number from -90 to 90, not -92.1.");
            AssertRefused("'nodes':[{'lat':1}]", "nodes[0].lon is missing");
            AssertRefused("'nodes':{}", "nodes must be a list");
            AssertRefused("'radio':{'baud':'9600'}", "radio.baud must be a whole number from 1200 to 921600, without quotes.");
            AssertRefused("'home_assistant':{'enabled':1}", "home_assistant.enabled must be true or false");
            AssertRefused("'pins':{'led':16}", "pins.led is GPIO 16, which belongs to the PSRAM");
            AssertRefused("'pins':{'led':32}", "which is taken by pins.button");
            AssertRefused(
                "'limits':{'nodes':2},'nodes':[{'address':'0013A20000000001'},{'address':'0013A20000000002'}]", "Raise limits.nodes");
            AssertRefused("'links':[{'from':'0013A20000000001','to':'0013A20000000001','distance_m':5}]", "links[0].to is the same radio");
            JsonInput.AssertRefused("gateway may hold only", () => Read("{'gateway':'a/#','broker':{'host':'h'}}"));
            JsonInput.AssertRefused("broker.host is missing", () => Read("{'gateway':'g'}"));
        }

        [TestMethod]
        public void A_broker_that_could_not_work_is_refused()
        {
            AssertBrokerRefused("'host':'mqtt://h'", "broker.host must be only a host name");
            AssertBrokerRefused("'host':'h:1883'", "The port goes in broker.port");
            AssertBrokerRefused("'host':'h','password':'p'", "broker.username is missing");
            AssertBrokerRefused("'host':'h','username':'u','password':'(withheld)'", "Put the real one back");
            AssertBrokerRefused("'host':'h','cert_file':'c'", "broker.key_file is missing");
            AssertBrokerRefused("'host':'h','ca_file':'../ca.pem'", "without a folder");
            AssertBrokerRefused("'host':'h','tls':false,'ca_file':'ca.pem'", "has no effect without TLS");
        }

        [TestMethod]
        public void Sensors_that_clash_are_refused()
        {
            AssertRefused("'sensors':[{'pin':'AD4','name':'a'}]", "sensors[0].pin cannot be 'AD4'");
            AssertRefused("'sensors':[{'pin':'AD1','name':'a'},{'pin':'dio1','name':'b'}]", "sensors[1].pin is taken by 'a'");
            AssertRefused(
                "'sensors':[{'pin':'AD0','preset':'tmp36'},{'pin':'AD1','preset':'lm35'}]", "sensors[1].name repeats 'temperature'");
            AssertRefused("'sensors':[{'pin':'AD0','name':'supply_mv'}]", "what readings call another pin");
            AssertRefused("'sensors':[{'pin':'AD0','preset':'pir'}]", "must be a DIO pin");
            AssertRefused("'sensors':[{'pin':'AD0','preset':'tmp63'}]", "Did you mean 'tmp36'?");
        }

        [TestMethod]
        public void A_rule_that_could_never_fire_is_refused()
        {
            AssertRuleRefused("'sensor':'temprature','above':50", "Did you mean 'temperature'?");
            AssertRuleRefused("'sensor':'temperature'", "needs exactly one of");
            AssertRuleRefused("'sensor':'temperature','above':50,'below':60", "needs exactly one of");
            AssertRuleRefused("'sensor':'temperature','edge':'rising'", "is analog");
            AssertRuleRefused("'sensor':'DIO4','above':0", "is digital");
            AssertRuleRefused("'sensor':'AD0_mv','above':0", "which none of the rule");
            AssertRuleRefused(
                "'sensor':'temperature','above':50,'and':{'sensor':'humidity','below':30}", "rules[0].and.sensor is 'humidity'");
        }

        [TestMethod]
        public void A_rule_cannot_take_the_name_of_another_alarm()
        {
            AssertRefused(
                "'rules':[{'name':'a','sensor':'DIO4','edge':'rising'},{'name':'a','sensor':'DIO5','edge':'rising'}]",
                "rules[1].name repeats 'a'");
            AssertRefused("'rules':[{'name':'flooding','sensor':'DIO4','edge':'rising'}]", "rules[0].name belongs to a built-in alarm");
        }

        private static GatewayConfig Read(string json) => ConfigReader.Read(JsonInput.Bytes(json), TestJson.Parser);

        private static void AssertRefused(string members, string expectedPart) =>
            JsonInput.AssertRefused(expectedPart, () => TestConfig.With(members));

        private static void AssertBrokerRefused(string members, string expectedPart) =>
            JsonInput.AssertRefused(expectedPart, () => Read("{'gateway':'g','broker':{" + members + "}}"));

        private static void AssertRuleRefused(string members, string expectedPart)
        {
            AssertRefused("'sensors':[{'pin':'AD0','preset':'tmp36'}],'rules':[{'name':'r'," + members + "}]", expectedPart);
        }
    }
}
