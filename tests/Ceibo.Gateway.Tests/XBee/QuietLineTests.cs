using Ceibo.Config;
using Ceibo.Emulator;
using Ceibo.Radio;

namespace Ceibo.Tests.XBee;

[TestClass]
public sealed class QuietLineTests
{
    private static readonly byte[] ModemStatus = Framing.Wrap([0x8A, 0x06], escaped: true);

    private readonly EmulatedMesh mesh = new(Scenarios.Study());
    private readonly RadioLine line;

    public QuietLineTests()
    {
        line = new RadioLine(mesh, new RadioConfig { ApiMode = 2 });
        line.Open(115200);
        mesh.InjectBytes(ModemStatus.AsSpan(..4));
    }

    [TestMethod]
    public void A_poll_that_was_held_up_after_reading_the_clock_does_not_cut_the_frame_that_it_began()
    {
        line.Read(nowMs: 0);
        line.Read(nowMs: 0);
        line.Read(nowMs: 5000);
        mesh.InjectBytes(ModemStatus.AsSpan(4..));

        Assert.AreEqual(ReadResult.Frame, line.Read(nowMs: 5001));
        Assert.AreEqual(0, line.Reader.BrokenFrames);
    }

    [TestMethod]
    public void Half_a_frame_is_given_up_once_the_line_has_been_seen_quiet()
    {
        line.Read(nowMs: 0);
        line.Read(nowMs: 10);
        line.Read(nowMs: 310);

        Assert.AreEqual(1, line.Reader.BrokenFrames);
    }
}
