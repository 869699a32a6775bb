using System.Text;
using Ceibo.Json;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Json
{
    /// <summary>The cases that must read the same through nanoFramework.Json and through System.Text.Json.</summary>
    [TestClass]
    public class JsonCaseTests
    {
        [TestMethod]
        public void Text_reads_the_same_however_it_is_escaped()
        {
            AssertText("plain", "'plain'");
            AssertText("Cañón °C €", "'Cañón °C €'");
            AssertText("Cañón €", @"'Ca\u00f1\u00F3n \u20ac'");
            AssertText("a/b", @"'a\/b'");
            AssertText("\"quoted\"", @"'\'quoted\''");
            AssertText("C:\\new\\", @"'C:\\new\\'");
            AssertText("\b\f\n\r\t", @"'\b\f\n\r\t'");
            AssertText("{[,:]}", "'{[,:]}'");
            AssertText(" edges ", "' edges '");
        }

        [TestMethod]
        public void Text_that_looks_like_another_type_stays_text()
        {
            string[] texts =
            {
                "2026-03-01T10:00:00Z", "2026-03-01T10:00:00.000Z", "2026-03-01", "/Date(1700000000000)/", "01:02:03", "123", "1.5",
                "true", "null", "0013200040043745",
            };
            foreach (string text in texts)
            {
                AssertText(text, "'" + text + "'");
            }
        }

        [TestMethod]
        public void A_character_beyond_the_basic_plane_survives_raw_and_escaped()
        {
            byte[] raw = JsonInput.Bytes("{'v':'....'}");
            raw[6] = 0xF0;
            raw[7] = 0x9F;
            raw[8] = 0x8C;
            raw[9] = 0xB3;
            Assert.AreEqual("\"\\uD83C\\uDF33\"", JsonText.Quote(JsonInput.Parse(raw).Text("v", 9)));
            Assert.AreEqual("\"\\uD83C\\uDF33\"", JsonText.Quote(JsonInput.Parse(@"{'v':'\ud83c\udf33'}").Text("v", 9)));
        }

        [TestMethod]
        public void Numbers_read_to_the_same_bit()
        {
            AssertNumber(0, "0");
            AssertNumber(0, "-0");
            AssertNumber(99999999, "99999999");
            AssertNumber(-50, "-50");
            AssertNumber(2147483648, "2147483648");
            AssertNumber(1e19, "10000000000000000000");
            AssertNumber(0.1, "0.1");
            AssertNumber(-79.976367, "-79.976367");
            AssertNumber(1500, "1.5E+3");
            AssertNumber(0.00636, "636e-5");
            Assert.AreEqual(1883, JsonInput.Parse("{'v':1883.0}").Whole("v", 0, 0, 9999));
            JsonInput.AssertRefused("v must be a number from 0 to 1", () => JsonInput.Parse("{'v':1e999}").Number("v", 0, 0, 1));
        }

        [TestMethod]
        public void Flags_nulls_and_nesting_read_the_same()
        {
            JsonSection root = JsonInput.Parse(@"{'yes':true,'no':false,'none':null,'':1,'k\u0065y':2,'list':[[1,[]],{'a':{'b':3}}]}");
            Assert.IsTrue(root.Flag("yes", false));
            Assert.IsFalse(root.Flag("no", true));
            Assert.IsFalse(root.Has("none"));
            Assert.AreEqual(1, root.Whole("", 0, 0, 9));
            Assert.AreEqual(2, root.Whole("key", 0, 0, 9));
            JsonValue[] items = root.List("list", 2);
            Assert.AreEqual("[1,[]]", items[0].ToString());
            Assert.AreEqual(3, root.Item("list", items, 1).Section("a").Whole("b", 0, 0, 9));
        }

        [TestMethod]
        public void Every_encoding_that_Notepad_saves_reads_the_same()
        {
            const string Json = "{\r\n\t\"v\": \"Cañón\"\r\n}\r\n";
            byte[] utf8 = Encoding.UTF8.GetBytes("..." + Json);
            utf8[0] = 0xEF;
            utf8[1] = 0xBB;
            utf8[2] = 0xBF;
            AssertReadsCanon(utf8);
            AssertReadsCanon(Units(Json, 1, false, false));
            for (int form = 0; form < 8; form++)
            {
                AssertReadsCanon(Units(Json, form < 4 ? 2 : 4, (form & 1) != 0, (form & 2) != 0));
            }
        }

        [TestMethod]
        public void Another_code_page_or_a_mixture_is_refused_and_not_misread()
        {
            // Cyrillic, Japanese kana, and UTF-8 with one stray byte.
            byte[][] names =
            {
                new byte[] { 0xCB, 0xE5, 0xF1, 0x20 }, new byte[] { 0x83, 0x54, 0x83, 0x4A }, new byte[] { 0xC3, 0xB1, 0x61, 0xE9 },
            };
            foreach (byte[] name in names)
            {
                byte[] bytes = JsonInput.Bytes("{\n'a':'....'}");
                System.Array.Copy(name, 0, bytes, 7, name.Length);
                JsonInput.AssertRefused("Line 2: the text is in an unknown or mixed encoding", () => JsonInput.Parse(bytes));
            }
        }

        [TestMethod]
        public void Broken_JSON_is_refused_with_its_place_and_the_fix()
        {
            AssertBroken("", "The text is empty");
            AssertBroken("[1]", "Line 1, column 1: expected a JSON object");
            AssertBroken("{'a':1,\r\n'ñ':2,\r\n}", "Line 2, column 6: remove this comma");
            AssertBroken("{'a':1 'b':2}", "column 8: expected a comma or }");
            AssertBroken("{'a':1", "but the text ends here");
            AssertBroken("{'a':'x}", "no closing quote");
            AssertBroken("{a:1}", "a key in double quotes");
            AssertBroken("{“a”:1}", "curly quote");
            AssertBroken("{// note\n}", "JSON has no comments");
            AssertBroken("{'a':2,58}", "decimals take a point");
            AssertBroken("{'a':0013A20040E43745}", "put an address in double quotes");
            AssertBroken("{'a':True}", "expected a value");
            AssertBroken("{'a':1,'a':2}", "the key 'a' appears twice");
            AssertBroken(@"{'a':'C:\data'}", "not a valid escape");
            AssertBroken(@"{'a':'\ud83c'}", "not a valid escape");
            AssertBroken(@"{'a':'\u0000'}", "cannot hold");
            AssertBroken("{} {}", "nothing after the closing }");
        }

        [TestMethod]
        public void Size_and_depth_are_limited_before_the_library_sees_anything()
        {
            Assert.IsTrue(JsonInput.Parse("{'a':[[[[[[[]]]]]]]}").Has("a"));
            AssertBroken("{'a':" + new string('[', 4000), "the limit is 8 levels");
            AssertBroken("{'a':'" + new string('x', 4089) + "'}", "4097 bytes, and the limit is 4096");
        }

        [TestMethod]
        public void No_damage_to_a_document_throws_anything_but_a_refusal()
        {
            byte[] whole = JsonInput.Bytes(@"{'a':[-1.5e3,{'b':'ñ\n'}],'c':null,'d':17}");
            byte[] damage = { 0, (byte)'"', (byte)'\\', (byte)'}', (byte)'1', 0xC3 };
            int accepted = 0;
            for (int i = 0; i < whole.Length * damage.Length; i++)
            {
                byte[] bytes = TextEncoding.Slice(whole, 0, whole.Length);
                bytes[i / damage.Length] = damage[i % damage.Length];
                try
                {
                    JsonInput.Parse(bytes);
                    accepted++;
                }
                catch (BadInputException error)
                {
                    Assert.IsTrue(error.Message.StartsWith("Line "), error.Message);
                }
            }

            // This many are still JSON in one encoding, by the count of an independent parser.
            Assert.AreEqual(40, accepted);
        }

        [TestMethod]
        public void A_merge_replaces_adds_and_removes_and_finds_nodes_by_address()
        {
            AssertMerge(
                "{'a':{'b':1.50,'c':3},'e':{'f':[1]}}",
                "{'a': {'b': 1.50, 'c': 2}, 'd': 1}",
                "{'a':{'c':3},'d':null,'e':{'f':[1],'g':null}}");
            AssertMerge("{'nodes':[]}", "{'nodes':[{'name':'x'}]}", "{'nodes':[]}");
            AssertMerge(
                "{'nodes':[{'address':'0013a200 00000001','name':'y'},{'name':'planned'},{'address':'0013A20000000003','name':'z'}]}",
                "{'nodes':[{'address':'0013a200 00000001','name':'x'},{'name':'planned'},{'address':'0013A20000000002'}]}",
                "{'nodes':{'0013A20000000001':{'name':'y'},'0013A20000000002':null,'0013A20000000003':{'name':'z'}}}");
            AssertMerge("{'nodes':[{'address':'0013A20000000003'}]}", "{}", "{'nodes':{'0013A20000000003':{}}}");
            JsonInput.AssertRefused("'fire' is not an address", () => AssertMerge("", "{'rules':[]}", "{'rules':{'fire':{}}}"));
        }

        [TestMethod]
        public void Numbers_and_addresses_are_written_the_same()
        {
            long[] wholes = { 0, 9, 10, 99, 100, 105, 999, 1000, 9999, 10000, -1, -100, long.MaxValue };
            string written = "";
            foreach (long whole in wholes)
            {
                written = JsonText.Append(written, JsonText.Whole(whole));
            }

            Assert.AreEqual("0,9,10,99,100,105,999,1000,9999,10000,-1,-100,9223372036854775807", written);
            Assert.AreEqual("-0.05", JsonText.Number(-0.05, 6));
            Assert.AreEqual("100", JsonText.Number(99.96, 1));
            Assert.AreEqual("0013A20040E43745", Hex.Of64(AddressText.Parse("0013a20040e43745")));
            Assert.AreEqual("F013A200FFE43745", Hex.Of64(AddressText.Parse("F013A200FFE43745")));
            Assert.AreEqual("FFFE00AB", Hex.Of16(0xFFFE) + Hex.Of16(0xAB));
        }

        [TestMethod]
        public void Long_text_is_decoded_and_validated_across_its_pieces()
        {
            for (int shift = 0; shift < 3; shift++)
            {
                string text = new string('x', 1015 + shift) + "€€€ñ" + new string('y', 1100);
                byte[] bytes = Encoding.UTF8.GetBytes(text);
                Assert.AreEqual(text, JsonInput.Parse("{'v':'" + text + "'}").Text("v", 9999));
                Assert.IsTrue(Utf8.IsWellFormed(bytes, 0, bytes.Length));
                bytes[1022] = (byte)'z';
                Assert.IsFalse(Utf8.IsWellFormed(bytes, 0, bytes.Length));
            }
        }

        private static void AssertMerge(string expected, string target, string patch)
        {
            Assert.AreEqual(
                JsonInput.Text(expected),
                JsonMerge.Apply(JsonValue.Of(JsonInput.Text(target)), JsonValue.Of(JsonInput.Text(patch))).ToString());
        }

        private static void AssertText(string expected, string json) =>
            Assert.AreEqual(expected, JsonInput.Parse("{'v':" + json + "}").Text("v", 99));

        private static void AssertNumber(double expected, string json) =>
            Assert.IsTrue(expected == JsonInput.Parse("{'v':" + json + "}").Number("v", 7, -1e30, 1e30), json);

        private static void AssertBroken(string json, string expectedPart) =>
            JsonInput.AssertRefused(expectedPart, () => JsonInput.Parse(json));

        private static void AssertReadsCanon(byte[] bytes) => Assert.AreEqual("Cañón", JsonInput.Parse(bytes).Text("v", 9));

        private static byte[] Units(string text, int width, bool bigEndian, bool marked)
        {
            int marks = marked ? 1 : 0;
            byte[] bytes = new byte[(text.Length + marks) * width];
            for (int i = 0; i < bytes.Length; i++)
            {
                int code = i / width < marks ? 0xFEFF : text[(i / width) - marks];
                bytes[i] = (byte)(code >> (8 * (bigEndian ? width - 1 - (i % width) : i % width)));
            }

            return bytes;
        }
    }
}
