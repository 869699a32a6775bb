using System.Text;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Portable.Tests.Config;
using Ceibo.Portable.Tests.Json;
using Ceibo.Radio;
using Ceibo.Sensors;
using Ceibo.Topology;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Sensors
{
    [TestClass]
    public class ReadingTests
    {
        private const string Wiring = "'sensors':[{'pin':'AD0','preset':'tmp36'},{'pin':'DIO4','preset':'pir'}]";

        [TestMethod]
        public void A_sample_of_three_values_takes_20_bytes_and_renders_whole()
        {
            var bench = new SensorBench(Wiring);
            bench.Node.AdcFullScaleMv = 1200;
            bench.SendBytes(1, 0, 0x10, 3, 0, 0x10, 0x02, 0x94, 0x03, 0xFF);

            // These bytes are on flash in the field: later versions must go on reading them.
            Assert.AreEqual(
                "4537E44000A21300" + "01" + "04B0" + "001003" + "0010" + "0294" + "03FF",
                Hex.Of(bench.LastRecord, 0, bench.LastRecord.Length));
            Publication reading = bench.Format.Render(bench.LastRecord, "{\"seq\":1,");
            Assert.AreEqual("nodes/0013A20040E43745/reading", reading.Topic);
            Assert.AreEqual(
                JsonInput.Text("{'seq':1,'node':'0013A20040E43745','values':{'temperature':27.4,'AD1_mv':1200,'motion':1}}"),
                reading.Payload);
        }

        [TestMethod]
        public void A_stored_reading_keeps_its_scale_when_its_node_is_no_longer_known()
        {
            var bench = new SensorBench("");
            bench.Use("F013A200FFE43745");
            NodeTable.SetFamily(bench.Node, RadioFamily.XBee3, 2500);
            bench.Send(1023);

            var config = TestConfig.With("");
            Publication reading = new ReadingFormat(config, new NodeTable(config)).Render(bench.LastRecord, "{");
            Assert.AreEqual(JsonInput.Text("{'node':'F013A200FFE43745','values':{'AD0_mv':2500}}"), reading.Payload);
        }

        [TestMethod]
        public void Presets_give_their_datasheets_values()
        {
            AssertValue("'preset':'tmp36'", 750, "25.0");
            AssertValue("'preset':'tmp36'", 100, "-40.0");
            AssertValue("'preset':'tmp36','divider':2", 875, "125.0");
            AssertValue("'preset':'lm35'", 250, "25.0");

            // 3.3 V × (0.00636 × 50 + 0.1515) is 1549 mV, and a third of that 516.
            AssertValue("'preset':'hih5030','divider':3", 516, "49.9");
            AssertValue("'preset':'voltage','divider':11", 1000, "11.00");
        }

        [TestMethod]
        public void Numbers_are_rounded_and_never_negative_zero()
        {
            AssertValue("'scale':0.1,'offset':-50", 496, "-0.4");
            AssertValue("'scale':0.1,'offset':-50.04", 500, "0.0");
            AssertValue("'scale':0.001", 7, "0.007");
            AssertValue("'scale':0.1,'decimals':0", 996, "100");
            AssertValue("'scale':-1000,'divider':1000,'decimals':6", 1023, "-1023000000.000000");
        }

        [TestMethod]
        public void The_supply_is_in_millivolts_for_every_family()
        {
            var bench = new SensorBench("");
            bench.SendBytes(1, 0, 0, 0x80, 0x0B, 0x00);
            AssertBody("'values':{'supply_mv':3300}}", bench);
            Assert.AreEqual(3300, bench.Node.SupplyMv);

            bench.Node.Family = RadioFamily.S2C;
            bench.SendBytes(1, 0, 0, 0x80, 0x0B, 0x00);
            AssertBody("'values':{'supply_mv':2816}}", bench);
        }

        [TestMethod]
        public void Digital_pins_are_0_or_1_and_may_be_inverted()
        {
            var bench = new SensorBench("'sensors':[{'pin':'DIO12','name':'door','invert':true}]");
            bench.SendBytes(1, 0x10, 0x03, 0, 0x00, 0x02);
            AssertBody("'values':{'DIO0':0,'DIO1':1,'door':1}}", bench);
        }

        [TestMethod]
        public void A_node_with_its_own_list_ignores_the_common_one_and_names_stay_text()
        {
            var bench = new SensorBench(
                Wiring + @",'nodes':[{'address':'0013A20040E43745','sensors':[{'pin':'AD1','name':'a\'ñ','unit':'\\'}]}]");
            bench.Send(1, 2);
            AssertBody(@"'values':{'AD0_mv':1,'a\'ñ':2}}", bench);
            Assert.AreEqual(JsonInput.Text(@"{'a\'ñ':'\\'}"), bench.Format.UnitsJson(bench.Node));
        }

        [TestMethod]
        public void Serial_data_is_text_when_nothing_is_lost_by_that_and_otherwise_hex()
        {
            AssertData(@"'text':'t=\'ñ\'\u000D\n'}", Encoding.UTF8.GetBytes("t=\"ñ\"\r\n"));
            AssertData("'text':''}");
            AssertData(@"'text':'\uD83C\uDF33'}", 0xF0, 0x9F, 0x8C, 0xB3);
            AssertData("'hex':'410042'}", 0x41, 0, 0x42);
            AssertData("'text':'AB','hex':'41420000'}", 0x41, 0x42, 0, 0);
            AssertData("'hex':'0000'}", 0, 0);
            AssertData("'hex':'41004200'}", 0x41, 0, 0x42, 0);
            AssertData("'hex':'41C3'}", 0x41, 0xC3);
            AssertData("'hex':'EDA080'}", 0xED, 0xA0, 0x80);
        }

        [TestMethod]
        public void A_record_that_is_cut_short_or_of_a_later_format_is_not_rendered()
        {
            var bench = new SensorBench("");
            bench.SendBytes(1, 0, 0x10, 1, 0, 0x10, 0x02, 0x94);
            byte[] record = bench.LastRecord;
            for (int length = 0; length < record.Length; length++)
            {
                Assert.IsNull(bench.Format.Render(TextEncoding.Slice(record, 0, length), "{"));
            }

            record[ReadingRecord.FormatAt] = 9;
            Assert.IsNull(bench.Format.Render(record, "{"));
        }

        private static void AssertBody(string expected, SensorBench bench) => Assert.AreEqual(JsonInput.Text(expected), bench.LastBody);

        private static void AssertValue(string sensor, int millivolts, string expected)
        {
            var bench = new SensorBench("'sensors':[{'pin':'AD0','name':'v'," + sensor + "}]");
            bench.Send(millivolts);
            AssertBody("'values':{'v':" + expected + "}}", bench);
        }

        private static void AssertData(string expected, params byte[] data)
        {
            var bench = new SensorBench("");
            bench.Stage.OnData(bench.Node, data, 0, data.Length, 0);
            AssertBody(expected, bench);
        }
    }
}
