using Ceibo.Common;
using Ceibo.XBee;

namespace Ceibo.RadioSetup;

/// <summary>Finds a radio's speed and mode. The likely ones come first, since each try at transparent mode takes three seconds.</summary>
internal sealed class RadioFinder(BenchLine line, TextWriter progress)
{
    public const int FactoryBaud = 9600;
    public const int GatewayBaud = 115200;

    private const int ProbeMs = 300;
    private const int SleeperProbeMs = 60;
    private const int SleeperPatienceMs = 20_000;

    private static readonly int[] OtherBauds = [57600, 38400, 19200, 230400, 460800, 921600, 4800, 2400, 1200];

    public AtSession Find()
    {
        if (line.TryOpen(FactoryBaud) is { } problem)
        {
            throw new FailureException($"{char.ToUpperInvariant(problem[0])}{problem[1..]}.");
        }

        progress.WriteLine("Looking for the radio.");
        return Api(GatewayBaud) ?? Api(FactoryBaud) ?? Transparent(FactoryBaud) ?? AnySpeed() ?? Sleeper()
            ?? throw new FailureException(
                "No radio answers at any speed. Check that the module sits the right way round in its adapter, and that no other program "
                    + "has the port.");
    }

    /// <summary>Finds a coordinator again after its settings have been applied, which may keep it busy for some seconds.</summary>
    public AtSession? FindAtGatewaySpeed() =>
        Enumerable.Range(0, 30).Select(_ => Api(GatewayBaud)).FirstOrDefault(session => session is not null);

    private AtSession? AnySpeed()
    {
        progress.WriteLine("Trying every speed, which takes up to 40 seconds.");
        int[] bauds = [FactoryBaud, GatewayBaud, .. OtherBauds];
        return bauds.Select(ApiAfterFlush).Concat<AtSession?>(bauds.Select(Transparent)).FirstOrDefault(session => session is not null);
    }

    private ApiSession? Api(int baud) => line.TryOpen(baud) is null ? ApiSession.Probe(line, ProbeMs) : null;

    // In AP=1 a radio trusts the length of a frame that was cut short, and takes every probe as more of it.
    private ApiSession? ApiAfterFlush(int baud)
    {
        if (Api(baud) is { } session)
        {
            return session;
        }

        line.Write(new byte[Framing.MaxBodyBytes]);
        line.Wait(line.TravelMs(Framing.MaxBodyBytes));
        return Api(baud);
    }

    private CommandModeSession? Transparent(int baud) => line.TryOpen(baud) is null ? CommandModeSession.Enter(line) : null;

    // A sleeping radio is deaf. Bytes that reach it while it is awake keep it awake.
    private ApiSession? Sleeper()
    {
        progress.WriteLine("No answer yet. If this is a sleeping sensor, press the adapter's reset button now.");
        line.TryOpen(FactoryBaud);
        for (var endMs = line.NowMs + SleeperPatienceMs; line.NowMs < endMs;)
        {
            if (ApiSession.Probe(line, SleeperProbeMs) is { } session)
            {
                return session;
            }
        }

        return null;
    }
}
