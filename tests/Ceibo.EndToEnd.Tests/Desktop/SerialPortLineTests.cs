using Ceibo.Desktop.Serial;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Desktop;

[TestClass]
public sealed class SerialPortLineTests
{
    private const int Baud = 115200;

    [TestMethod]
    public async Task Every_byte_value_crosses_before_and_after_the_adapter_is_unplugged()
    {
        using var pair = await PseudoTerminalPair.StartAsync();
        using var host = new SerialPortLine(pair.HostPath);
        await SendEveryByteAsync(pair, host);

        pair.Unplug();
        await Wait.UntilAsync(() => host.Read(new byte[1], 0, 1) == 0 && !host.IsOpen, () => "the line to close");
        host.Write([1], 1);
        Assert.Contains("plugged in", host.Open(Baud)!);

        await pair.PlugInAsync();
        await SendEveryByteAsync(pair, host);
    }

    private static async Task SendEveryByteAsync(PseudoTerminalPair pair, SerialPortLine host)
    {
        using var radio = new SerialPortLine(pair.RadioPath);
        Assert.IsNull(radio.Open(Baud));
        Assert.IsNull(host.Open(9600));
        Assert.IsNull(host.Open(Baud));
        var sent = Enumerable.Range(0, 256).Select(value => (byte)value).ToArray();
        var received = new byte[sent.Length];
        var count = 0;

        radio.Write(sent, sent.Length);
        await Wait.UntilAsync(() => (count += host.Read(received, count, received.Length - count)) == sent.Length, () => "256 bytes");

        CollectionAssert.AreEqual(sent, received);
    }
}
