namespace Ceibo.Emulator;

/// <summary>
/// Wind and showers. Wind bends the canopy, so each link's mean power wanders for minutes at a time, alike in both directions
/// and further in a gale. A shower wets the leaves of the whole site, and they dry slowly. docs/emulator.md has the sources.
/// </summary>
internal sealed class Weather
{
    private const int StepMs = 20_000;
    private const double HourMs = 3_600_000;
    private const double DayMs = 24 * HourMs;

    // The wind's two components are normal, so its speed has Rayleigh's distribution, with a mean of 5 m/s.
    private const double WindComponentMps = 4;
    private const double WindMemoryMs = 6 * HourMs;

    // A link's σ grows by 0.25 dB for each m/s, from a figure for still air that makes it 6 dB over all weathers.
    private const double StillSigmaDb = 4.71;
    private const double SigmaDbPerMps = 0.25;
    private const double OverallSigmaDb = 6;

    private const int LightestShowerDb = 2;
    private const int HeaviestShowerDb = 8;
    private const int ShortestShowerMs = 30 * 60_000;
    private const int LongestShowerMs = 4 * 3_600_000;
    private const double WettingMs = 10 * 60_000;
    private const double DryingMs = HourMs;

    // Some links cross more leaves than others, and lose up to this much more or less than the site does.
    private const double WetSpread = 0.3;

    private readonly World _world;

    // A stream of its own, so that a seed has the same weather whatever the gateway sends.
    private readonly SeededRandom _random;
    private readonly List<Path> _paths = [];
    private double _eastMps;
    private double _northMps;
    private double _showerDb;
    private long _showerEndsMs;

    public Weather(World world)
    {
        _world = world;
        _random = new SeededRandom(world.Seed ^ 0x5EED_0000_0000L);
        _eastMps = WindComponentMps * _random.Gaussian();
        _northMps = WindComponentMps * _random.Gaussian();
        world.Events.After(StepMs, Step);
    }

    public double WindMps => Math.Sqrt((_eastMps * _eastMps) + (_northMps * _northMps));

    /// <summary>What wet leaves take from the average link at this moment.</summary>
    public double WetDb { get; private set; }

    /// <summary>Puts a new link, and its reverse, under the weather.</summary>
    public void Add(EmulatedLink link) =>
        _paths.Add(new Path(link, 1 + (WetSpread * ((2 * _random.Fraction()) - 1))) { Sway = _random.Gaussian() });

    private void Step()
    {
        _world.Events.After(StepMs, Step);
        var options = _world.Options;
        if (options.SlowFadingSigmaDb == 0 && options.ShowersPerDay == 0 && _paths.TrueForAll(path => path.Link.WeatherDb == 0))
        {
            return;
        }

        double windKept = Math.Exp(-StepMs / WindMemoryMs);
        _eastMps = Wander(_eastMps, windKept, WindComponentMps);
        _northMps = Wander(_northMps, windKept, WindComponentMps);
        StepShowers(options.ShowersPerDay);

        double sigmaDb = (StillSigmaDb + (SigmaDbPerMps * WindMps)) * options.SlowFadingSigmaDb / OverallSigmaDb;
        double swayKept = Math.Exp(-StepMs / (double)options.SlowFadingMemoryMs);
        foreach (var path in _paths)
        {
            path.Sway = Wander(path.Sway, swayKept, 1);
            _world.Air.SetWeather(path.Link, (path.Sway * sigmaDb) - (path.WetShare * WetDb));
        }
    }

    private void StepShowers(double showersPerDay)
    {
        if (_world.NowMs >= _showerEndsMs && _random.Chance(showersPerDay * StepMs / DayMs))
        {
            _showerDb = _random.Between(LightestShowerDb, HeaviestShowerDb);
            _showerEndsMs = _world.NowMs + _random.Between(ShortestShowerMs, LongestShowerMs);
        }

        WetDb += _world.NowMs < _showerEndsMs ? (_showerDb - WetDb) * StepMs / WettingMs : -WetDb * StepMs / DryingMs;
    }

    // One step of a Gauss-Markov process, which keeps its σ.
    private double Wander(double value, double kept, double sigma) =>
        (value * kept) + (sigma * Math.Sqrt(1 - (kept * kept)) * _random.Gaussian());

    private sealed record Path(EmulatedLink Link, double WetShare)
    {
        /// <summary>How far the link now is from its mean, in units of its σ.</summary>
        public double Sway { get; set; }
    }
}
