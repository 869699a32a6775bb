using System;
using Ceibo.Json;
using Ceibo.Portable.Tests.Bench;
using Ceibo.XBee;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.XBee
{
    [TestClass]
    public class FramingTests
    {
        private const string Started = "7E 0002 8A 06 6F";

        [TestMethod]
        [DataRow(1, "7E 0005 88 7E 4442 00 73", "887E444200;")]
        [DataRow(2, "7E 0005 88 7D5E 4442 00 73", "887E444200;")]
        [DataRow(2, "7E 0002 8A 62 7D33", "8A62;")]
        [DataRow(1, "00 FF 7D" + Started + "13" + Started, "8A06;8A06;")]
        [DataRow(1, "7E 0002 8A 06 70" + Started, "8A06;")]
        [DataRow(1, "7E 0004 8A" + Started, "8A06;")]
        [DataRow(1, "7E 00F0" + Started + Started, "8A06;8A06;")]
        [DataRow(1, "7E FFFF" + Started, "8A06;")]
        [DataRow(1, "7E 0000 FF" + Started, "8A06;")]
        [DataRow(2, "7E 0020 91 00" + Started, "8A06;")]
        [DataRow(2, "7E 0020 91 7D" + Started, "8A06;")]
        [DataRow(2, "7E 7E 7E" + Started + "7E 00", "8A06;")]
        public void The_good_frames_are_found_whole_or_byte_by_byte(int apiMode, string stream, string bodies)
        {
            Assert.AreEqual(bodies, Bodies(apiMode, Wire.Bytes(stream), 1000));
            Assert.AreEqual(bodies, Bodies(apiMode, Wire.Bytes(stream), 1));
        }

        [TestMethod]
        public void A_frame_inside_a_false_length_is_held_back_only_until_the_line_is_quiet()
        {
            var reader = new FrameReader(1);
            byte[] bytes = Wire.Bytes("7E 00F0" + Started);
            Array.Copy(bytes, reader.Buffer, bytes.Length);
            reader.End = bytes.Length;

            Assert.AreEqual(0, reader.Next(false));
            Assert.AreEqual(2, reader.Next(true));
            Assert.AreEqual(1, reader.BrokenFrames);
        }

        [TestMethod]
        [DataRow("08 01 4E4A 3C")]
        [DataRow("09 7D 4244 07")]
        [DataRow("10 11 0013A20040E43745 FFFE 00 01 6869")]
        [DataRow("11 13 0013A20040E43745 7E7D E8 E8 0012 C105 00 00 6869")]
        [DataRow("17 05 0013A20040E43745 1234 02 4430 02")]
        [DataRow("21 00 0013A20040E43745 1234 00 02 AABB CCDD")]
        [DataRow("88 01 4442 00 58")]
        [DataRow("8A 06")]
        [DataRow("8B 01 FFFD 02 25 03")]
        [DataRow("90 FFFFFFFFFFFFFFFF 1234 01 6869")]
        [DataRow("91 0013A200C0E437F5 1234 E8 E8 0011 C105 01 686900")]
        [DataRow("92 0013A20040E43745 1234 01 01 0000 01 0200")]
        [DataRow("94 0013A20040E43745 1234 01 03 0001 0002 0003 0004 0190")]
        [DataRow("95 0013A20040E43745 1234 02 1234 0013A20040E43745 20 00 FFFE 01 01 C105 101E")]
        [DataRow("97 05 0013A20040E43745 1234 4442 04")]
        [DataRow("A0 0013A20040E43745 1234 01 52 00 0013A20040E3137A")]
        [DataRow("A1 0013A20040E43745 1234 01 01 AABB")]
        [DataRow("A2 0013A20040E43745 1234 00")]
        [DataRow("A3 0013A20040E43745 1234 00")]
        [DataRow("A4 01 00")]
        [DataRow("A5 0000 1234 0013A20040E43745 01")]
        public void Each_frame_type_is_read_and_written_again_to_the_same_bytes(string body)
        {
            var frame = new ApiFrame();
            var writer = new FrameWriter();
            Assert.IsTrue(Parse(body, frame) == ParseResult.Parsed);

            for (int apiMode = 1; apiMode <= 2; apiMode++)
            {
                byte[] expected = Wire.Frame(body, apiMode);
                Assert.AreEqual(Hex.Of(expected, 0, expected.Length), Hex.Of(writer.Wire, 0, writer.Write(frame, apiMode)));
            }
        }

        [TestMethod]
        public void An_explicit_frame_gives_each_of_its_fields()
        {
            var frame = new ApiFrame();

            Parse("91 0013A200C0E437F5 7D11 E6 E8 0092 C105 41 AABB", frame);

            Assert.AreEqual(0x0013A200C0E437F5, frame.Address64);
            Assert.AreEqual(0x7D11, frame.Address16);
            Assert.AreEqual(0xE6, frame.SourceEndpoint);
            Assert.AreEqual(0xE8, frame.DestinationEndpoint);
            Assert.AreEqual(Zigbee.IoSampleCluster, frame.DigiCluster);
            Assert.AreEqual(0x41, frame.Options);
            Assert.AreEqual("AABB", Hex.Of(frame.Data, frame.Offset, frame.Count));
        }

        [TestMethod]
        [DataRow("8B 01 FFFD 02 25")]
        [DataRow("91 0013A20040E43745 1234 E8 E8")]
        [DataRow("A1 0013A20040E43745 1234 01 02 AABB")]
        [DataRow("94 0013A20040E43745 1234 01 03 0001")]
        public void A_body_too_short_for_its_type_is_malformed(string body) =>
            Assert.IsTrue(Parse(body, new ApiFrame()) == ParseResult.Malformed);

        [TestMethod]
        public void A_type_of_other_firmware_is_unknown() =>
            Assert.IsTrue(Parse("80 0013A20040E43745 28 00 68", new ApiFrame()) == ParseResult.UnknownType);

        [TestMethod]
        public void A_sample_has_digital_levels_only_when_it_has_a_digital_mask()
        {
            var sample = new IoSample();

            Assert.IsTrue(sample.Parse(Wire.Bytes("01 0000 82 0123 0B00"), 0, 8));
            Assert.AreEqual(0x123, sample.Analog[1]);
            Assert.AreEqual(0xB00, sample.Analog[IoSample.SupplyChannel]);
            Assert.IsFalse(sample.Parse(Wire.Bytes("01 0010 82 0123 0B00"), 0, 8));
        }

        private static ParseResult Parse(string bodyHex, ApiFrame frame)
        {
            byte[] body = Wire.Bytes(bodyHex);
            return FrameParser.Parse(body, body.Length, frame);
        }

        private static string Bodies(int apiMode, byte[] stream, int bytesAtOnce)
        {
            var reader = new FrameReader(apiMode);
            string bodies = "";
            for (int at = 0; at < stream.Length; at += bytesAtOnce)
            {
                int count = stream.Length - at < bytesAtOnce ? stream.Length - at : bytesAtOnce;
                reader.MakeRoom();
                Array.Copy(stream, at, reader.Buffer, reader.End, count);
                reader.End += count;
                bool quiet = at + count == stream.Length;
                for (int length = reader.Next(quiet); length > 0; length = reader.Next(quiet))
                {
                    bodies += Hex.Of(reader.Body, 0, length) + ";";
                }
            }

            return bodies;
        }
    }
}
