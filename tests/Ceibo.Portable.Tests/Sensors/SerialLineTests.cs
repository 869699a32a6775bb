using Ceibo.Json;
using Ceibo.Portable.Tests.Json;
using Ceibo.Sensors;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Sensors
{
    [TestClass]
    public class SerialLineTests
    {
        private const string Fields = "'sensors':[{'field':'T','name':'t','unit':'°C'},{'field':'H'}]";

        [TestMethod]
        public void Fields_are_found_in_the_forms_that_sketches_print()
        {
            AssertValues("T=21.5;H=80", "'t':21.5,'H':80");
            AssertValues("T:22.5, H:79.5", "'t':22.5,'H':79.5");
            AssertValues("{'T': -3.25, 'H': 78}", "'t':-3.25,'H':78");
            AssertValues("H=80,T=21", "'t':21,'H':80");
            AssertValues("node 7  T = +21.50 H = 007", "'t':21.5,'H':7");
            AssertValues("T=21.5C\tH=80%", "'t':21.5,'H':80");
            AssertValues("T=21.5°C&H=.5", "'t':21.5,'H':0.5");
            AssertValues("T=21,5;H=8e1", "'t':21.5,'H':80");
            AssertValues("{'note':'T=99','T':'4'}", "'t':4");
            AssertValues("DT=5;T2=6;RH=7;T=-0", "'t':0");
        }

        [TestMethod]
        public void A_field_that_is_no_number_is_left_out_and_never_read_in_part()
        {
            string[] broken =
            {
                "nan", "", "-", ".", "ovf", "12abc", "1.2.3", "0x1F", "12:30", "1,234", "1,2,3", "1e999", "70F", "null", "--5",
            };
            foreach (string value in broken)
            {
                AssertValues("T=" + value + ";H=80", "'H':80");
            }
        }

        [TestMethod]
        public void A_line_without_fields_keeps_its_text()
        {
            var bench = new SensorBench(Fields);
            bench.Print("DHT22 ready\r\n");
            Assert.AreEqual(JsonInput.Text("'values':{},'text':'DHT22 ready'}"), bench.LastBody);

            // These bytes are on flash in the field: later versions must go on reading them.
            bench.Print("H=8\n");
            Assert.AreEqual("4537E44000A21300" + "03" + "483D38", Hex.Of(bench.LastRecord, 0, bench.LastRecord.Length));
        }

        [TestMethod]
        public void Lines_come_whole_however_the_packets_cut_them()
        {
            const string Text = "T=21.5;H=80\r\nT=22\nH=9\r";
            for (int size = 1; size <= Text.Length; size++)
            {
                var bench = new SensorBench(Fields);
                for (int at = 0; at < Text.Length; at += size)
                {
                    bench.Print(Text.Substring(at, at + size < Text.Length ? size : Text.Length - at));
                }

                Assert.AreEqual(3, bench.Records.Count);
                Assert.IsTrue(bench.Format.Render((byte[])bench.Records[0], "").Payload.EndsWith("{\"t\":21.5,\"H\":80}}"));
                Assert.AreEqual("\"values\":{\"H\":9}}", bench.LastBody);
            }
        }

        [TestMethod]
        public void Zero_bytes_end_a_line_and_two_nodes_do_not_share_one()
        {
            var bench = new SensorBench(Fields);
            bench.Print("T=2");
            bench.Use("0013A20000000002");
            bench.Stage.OnData(bench.Node, new byte[] { (byte)'H', (byte)'=', (byte)'7', 0, 0, 0 }, 0, 6, 0);
            bench.Use(SensorBench.Hex);
            bench.Print("1\n");
            Assert.AreEqual(2, bench.Records.Count);
            Assert.AreEqual("\"values\":{\"t\":21}}", bench.LastBody);
        }

        [TestMethod]
        public void A_line_that_is_too_long_or_never_ends_is_dropped_whole_and_counted()
        {
            var bench = new SensorBench(Fields);
            for (int packet = 0; packet < 10; packet++)
            {
                bench.Print(new string('x', 79) + " ");
            }

            bench.Print("T=99\nT=2");
            bench.Wait((LineJoiner.PatienceMs / 1000) + 1);
            bench.Print("T=30\n");

            var counters = new JsonFields();
            bench.Stage.Lines.Describe(null, counters, 0);
            Assert.AreEqual("\"lines_dropped\":2", counters.Members);
            Assert.AreEqual(1, bench.Records.Count);
            Assert.AreEqual("\"values\":{\"t\":30}}", bench.LastBody);
        }

        [TestMethod]
        public void Rules_of_every_kind_run_on_fields_and_across_a_field_and_a_pin()
        {
            var bench = new SensorBench("'sensors':[{'field':'T','scale':0.1},{'field':'M'},{'pin':'AD0','name':'a'}],'rules':["
                + "{'name':'hot','sensor':'T','above':55,'hysteresis':5},{'name':'rise','sensor':'T','rise_per_min':8},"
                + "{'name':'move','sensor':'M','edge':'rising','clear_after_s':0},"
                + "{'name':'both','sensor':'a','below':5,'and':{'sensor':'M','above':0}}]");
            string[] lines = { "T=500;M=0", "T=550", "T=551;M=1", "T=err", "T=640;M=0", "T=500" };
            bench.Send(1);
            foreach (string line in lines)
            {
                bench.Print(line + "\n");
                bench.Wait(60);
            }

            Assert.AreEqual("+hot@120 +move@120 +both@120 -move@240 -both@240 -hot@300", bench.Changes);
            bench.Print("T=590\n");
            Assert.AreEqual("0013A20040E43745: T is 59, rising by more than 8 a minute. Check the site.", bench.Message);
        }

        private static void AssertValues(string line, string expected)
        {
            var bench = new SensorBench(Fields);
            bench.Print(JsonInput.Text(line) + "\r\n");
            Assert.AreEqual(1, bench.Records.Count, line);
            Assert.AreEqual(JsonInput.Text("'values':{" + expected + "}}"), bench.LastBody, line);
        }
    }
}
