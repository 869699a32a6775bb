using Ceibo.Emulator;

namespace Ceibo.TestSupport;

/// <summary>
/// An IO sample that carries its own number, so that a test can say exactly which ones arrived.
/// The number is spread over three analog pins of nodes that are in no config.
/// </summary>
internal static class NumberedSample
{
    private const ulong FirstAddress = 0x0013A200_50000000;
    private const int FirstAddress16 = 0x4000;
    private const double MillivoltsPerCount = 1200.0 / 1023;
    private const int IoSampleFrame = 0x92;
    private const int Acknowledged = 0x01;
    private const int PinsAd1ToAd3 = 0x0E;

    // Steps of four counts survive the rounding to millivolts, whether full scale is taken as 1023 or 1024.
    private const int CountsPerStep = 4;
    private const int Steps = 100;

    /// <summary>The frame, in API mode 2, for one of so many nodes taken in turn.</summary>
    public static byte[] Frame(int number, int nodes)
    {
        var node = number % nodes;
        var address = FirstAddress + (ulong)node;
        var body = new ByteWriter()
            .Byte(IoSampleFrame)
            .Bytes(Convert.FromHexString($"{address:X16}"))
            .Big16(FirstAddress16 + node)
            .Byte(Acknowledged)
            .Byte(1).Big16(0).Byte(PinsAd1ToAd3)
            .Big16(CountsPerStep * (number / Steps / Steps))
            .Big16(CountsPerStep * (number / Steps % Steps))
            .Big16(CountsPerStep * (number % Steps));
        return Framing.Wrap(body.ToArray(), escaped: true);
    }

    public static bool IsOne(RecordedMessage reading) => reading.Topic.Contains($"/{FirstAddress >> 16:X12}", StringComparison.Ordinal);

    public static int NumberOf(RecordedMessage reading)
    {
        var values = reading.Json.GetProperty("values");
        int Digit(string pin) => (int)Math.Round(values.GetProperty(pin).GetDouble() / MillivoltsPerCount / CountsPerStep);
        return (((Digit("AD1_mv") * Steps) + Digit("AD2_mv")) * Steps) + Digit("AD3_mv");
    }
}
