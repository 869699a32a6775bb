using Ceibo.XBee;
using CsCheck;

namespace Ceibo.Tests.XBee;

[TestClass]
public sealed class CodecPropertyTests
{
    private const int Cases = 2000;
    private const int LongestPayload = 255;

    private static readonly int[] KnownTypes = [.. Enumerable.Range(0, 256).Where(type => FrameLayout.Of(type) is not null)];

    // The bytes that framing cares about are far commoner here than chance would make them.
    private static readonly Gen<byte> Awkward = Gen.Frequency((2, Gen.Byte), (1, Gen.OneOfConst<byte>(0x7E, 0x7D, 0x11, 0x13, 0x5E, 0x00)));

    private static readonly Gen<byte[]> Body =
        from type in Gen.OneOfConst(KnownTypes)
        from fields in Awkward.Array[FrameLayout.Of(type).HeaderBytes - 1]
        from payload in Awkward.Array[0, LongestPayload]
        select (byte[])[(byte)type, .. fields, .. payload];

    private static readonly Gen<int[]> ReadSizes = Gen.OneOf(Gen.Int[1, 3], Gen.Int[1, 700]).Array[1, 20];

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void Frames_of_every_type_survive_writing_and_reading_in_any_pieces(int apiMode)
    {
        ForAll(Gen.Select(Body.Array[1, 6], ReadSizes), sample =>
        {
            var (bodies, sizes) = sample;

            var read = Read(apiMode, [.. bodies.SelectMany(body => Write(body, apiMode))], sizes);

            CollectionAssert.AreEqual(bodies.Select(Convert.ToHexString).ToList(), read);
        });
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void Garbage_among_frames_gives_the_same_frames_however_it_is_split(int apiMode)
    {
        var piece = Gen.OneOf(Awkward.Array[0, 40], Body.Select(body => Write(body, apiMode)), Damaged(apiMode));
        ForAll(Gen.Select(piece.Array[1, 10], ReadSizes), sample =>
        {
            byte[] stream = [.. sample.Item1.SelectMany(bytes => bytes)];

            CollectionAssert.AreEqual(Read(apiMode, stream, [1]), Read(apiMode, stream, sample.Item2));
        });
    }

    [TestMethod]
    public void In_escaped_mode_no_garbage_costs_the_frame_behind_it()
    {
        ForAll(Gen.Select(Gen.OneOf(Awkward.Array[0, 400], Damaged(2)), Body, ReadSizes), sample =>
        {
            var (garbage, body, sizes) = sample;

            Assert.AreEqual(Convert.ToHexString(body), Read(2, [.. garbage, .. Write(body, 2)], sizes)[^1]);
        });
    }

    /// <summary>In plain mode one false start in 256 has a checksum that fits, and no reader can tell it from a frame.</summary>
    [TestMethod]
    public void In_plain_mode_garbage_costs_the_frame_behind_it_only_by_passing_the_checksum_itself()
    {
        int lost = 0;
        ForAll(Gen.Select(Gen.OneOf(Awkward.Array[0, 400], Damaged(1)), Body, ReadSizes), sample =>
        {
            var (garbage, body, sizes) = sample;

            var read = Read(1, [.. garbage, .. Write(body, 1)], sizes);

            Assert.IsNotEmpty(read);
            lost += read.Contains(Convert.ToHexString(body)) ? 0 : 1;
        });
        Assert.IsLessThan(Cases / 100, lost);
    }

    [TestMethod]
    public void No_body_makes_a_parser_read_beyond_it()
    {
        ForAll(Gen.Select(Body, Gen.Int[1, 80]), sample =>
        {
            // The array ends where the body does, so a read beyond it throws.
            byte[] body = sample.Item1[..Math.Min(sample.Item2, sample.Item1.Length)];
            var frame = new ApiFrame();
            if (FrameParser.Parse(body, body.Length, frame) != ParseResult.Parsed)
            {
                return;
            }

            var io = new IoSample();
            Assert.IsTrue(!io.Parse(body, frame.Offset, frame.Count) || io.Count <= frame.Count);
            Assert.IsLessThanOrEqualTo(body.Length, NodeRecord.Parse(frame)?.OptionalOffset ?? 0);
            Assert.AreEqual(frame.Count >= 12, DeviceAnnounce.Parse(frame) is not null);
            Assert.IsTrue(
                TablePage.Parse(frame, TablePage.NeighborBytes) is not { Count: > 0 } page || page.RowOffset(page.Count) <= body.Length);
        });
    }

    /// <summary>CsCheck seeds only its first case, so each case gets a seed of its own, which a failure names.</summary>
    private static void ForAll<T>(Gen<T> samples, Action<T> check)
    {
        for (uint index = 1; index <= Cases; index++)
        {
            samples.Sample(check, seed: new PCG(index, index * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>A frame that is cut short, or has one byte changed.</summary>
    private static Gen<byte[]> Damaged(int apiMode) =>
        from wire in Body.Select(body => Write(body, apiMode))
        from at in Gen.OneOf(Gen.Int[1, 2], Gen.Int[1, wire.Length - 1])
        from cut in Gen.Bool
        from flip in Gen.Byte[1, 255]
        select cut ? wire[..at] : [.. wire[..at], (byte)(wire[at] ^ flip), .. wire[(at + 1)..]];

    private static byte[] Write(byte[] body, int apiMode)
    {
        var frame = new ApiFrame();
        FrameParser.Parse(body, body.Length, frame);
        var writer = new FrameWriter();
        return writer.Wire[..writer.Write(frame, apiMode)];
    }

    private static List<string> Read(int apiMode, byte[] stream, int[] sizes)
    {
        var reader = new FrameReader(apiMode);
        List<string> bodies = [];
        for (int at = 0, reads = 0; at < stream.Length; reads++)
        {
            int count = Math.Min(Math.Min(sizes[reads % sizes.Length], reader.MakeRoom()), stream.Length - at);
            Assert.IsGreaterThan(0, count);
            Array.Copy(stream, at, reader.Buffer, reader.End, count);
            reader.End += count;
            at += count;
            for (int length; (length = reader.Next(quiet: at == stream.Length)) > 0;)
            {
                bodies.Add(Convert.ToHexString(reader.Body, 0, length));
            }
        }

        return bodies;
    }
}
