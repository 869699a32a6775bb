using Ceibo.Config;
using Ceibo.Json;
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

        [TestMethod]
        public void Every_fault_is_told_once_with_the_name_of_its_rule_or_node()
        {
            string faults = "";
            try
            {
                Read("{'gateway':'g','broker':{'hots':'h'},'radio':5,'nodes':[{'name':'Ridge','lat':91,'lon':0}],"
                    + "'sensors':[{'pin':'AD9','name':'t'}],'rules':[{'name':'a','sensor':'t','above':1},"
                    + "{'name':'fire','sensor':'heat','above':'55'},{'name':'b','sensor':'DIO4','egde':'rising'}]}");
            }
            catch (BadInputException error)
            {
                faults = error.Message;
            }

            string[] starts =
            {
                "Node 'Ridge': nodes[0].lat must", "Unknown key 'hots'", "radio must be an object", "sensors[0].pin cannot",
                "Rule 'fire': rules[1].above must", "Rule 'fire': rules[1].sensor is 'heat'", "Rule 'b': Unknown key 'egde'",
            };
            string[] lines = faults.Split('\n');
            Assert.AreEqual(starts.Length, lines.Length, faults);
            for (int i = 0; i < lines.Length; i++)
            {
                Assert.IsTrue(lines[i].StartsWith(JsonInput.Text(starts[i])), lines[i]);
            }
        }

        [TestMethod]
        public void Rules_share_a_name_only_on_different_nodes()
        {
            const string Nodes = "'nodes':[{'address':'0013A20040E43745','name':'Ridge'},{'address':'0013A20000000001'}],";
            const string Rule = "{'name':'a','sensor':'DIO4','edge':'rising',";
            GatewayConfig config = TestConfig.With(Nodes + "'rules':[" + Rule + "'except':['ridge ']}," + Rule + "'nodes':['Ridge']}]");
            Assert.IsFalse(config.Rules[0].Nodes.Includes(Address));
            Assert.IsTrue(config.Rules[0].Nodes.Includes(Address + 1) && config.Rules[1].Nodes.Includes(Address));
            AssertRefused(Nodes + "'rules':[" + Rule + "'except':['0013A20000000001']}," + Rule + "'nodes':['Ridge']}]", "name repeats");
            AssertRefused(Nodes + "'rules':[" + Rule + "'except':[],'nodes':[]}]", "only one of node, nodes and except");
            AssertRefused(Nodes + "'rules':[" + Rule + "'nodes':'Ridge'}]", "rules[0].nodes must be a list");
            AssertRefused(Nodes + "'rules':[" + Rule + "'nodes':[7]}]", "must hold only text");
        }

        [TestMethod]
        public void Hours_and_offsets_are_read_or_refused_with_an_example()
        {
            Assert.AreEqual(-300, TestConfig.With("'utc_offset':'-05:00'").UtcOffsetMinutes);
            Assert.AreEqual(-210, TestConfig.With("'utc_offset':'−3:30'").UtcOffsetMinutes);
            Assert.AreEqual(345, TestConfig.With("'utc_offset':'+05:45'").UtcOffsetMinutes);
            AssertRefused("'utc_offset':-5", "as in '-05:00'");
            AssertRefused("'utc_offset':'-13:00'", "as in '-05:00'");
            foreach (string hours in new[] { "['18:00']", "['18:00','18:00']", "['6pm','6am']", "['18:60','06:00']", "'18:00-06:00'" })
            {
                AssertRuleRefused("'sensor':'temperature','above':50,'between':" + hours, "between must be two different times of day");
            }
        }

        [TestMethod]
        public void A_sensor_has_a_pin_or_a_field()
        {
            Assert.AreEqual("T", TestConfig.With("'sensors':[{'field':'T'}]").Sensors[0].Name);
            AssertRefused("'sensors':[{'name':'t'}]", "sensors[0].pin is missing");
            AssertRefused("'sensors':[{'field':'T','pin':'AD0'}]", "one or the other");
            AssertRefused("'sensors':[{'field':'T='}]", "must be only the key");
            AssertRefused("'sensors':[{'field':'T','preset':'tmp36'}]", "is for a part on a pin");
        }

        [TestMethod]
        public void Nodes_share_a_list_of_sensors_only_when_it_is_the_same()
        {
            const string Node = "{'sensors':[{'pin':'AD0','name':'ñ";
            GatewayConfig config = TestConfig.With("'nodes':[" + Node + "a'}],'address':'0013A20000000001'},"
                + Node + "a'}],'address':'0013A20000000002'}," + Node + "b'}],'address':'0013A20000000003'}]");
            Assert.IsTrue(config.Nodes[0].Sensors == config.Nodes[1].Sensors);
            Assert.AreEqual("ñb", config.Nodes[2].Sensors[0].Name);
        }

        private static GatewayConfig Read(string json) => ConfigReader.Read(JsonInput.Bytes(json));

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
