namespace Ceibo.Emulator;

/// <summary>The signals on a radio's pins, and the IO samples that it makes of them.</summary>
internal sealed class NodePins(World world, EmulatedNode node)
{
    private const int AnalogPins = 4;
    private const int AnalogMode = 2;
    private const int DigitalInputMode = 3;
    private const int DigitalHighMode = 5;
    private const int SupplyBit = 0x80;
    private const int FullScaleCount = 1023;

    private static readonly string[] PinCommands = ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "D8", "D9", "P0", "P1", "P2"];

    // The bit of PR for each digital pin.
    private static readonly int[] PullUpBits = [4, 3, 2, 1, 0, 8, 5, 13, 6, 9, 11, 12, 10];

    private readonly Func<long, double>?[] _signals = new Func<long, double>?[AnalogPins];
    private int _levels;
    private int _analogMask;
    private int _digitalMask;
    private int _schedule;
    private long? _intervalOverrideMs;
    private int _weaklyDriven;
    private long _sampledMs = long.MinValue / 2;
    private long _keptAwakeMs = long.MinValue / 2;

    public double SupplyMv { get; set; } = 3300;

    /// <summary>Time between samples, 0 for none. Setting it overrides IR, and may exceed IR's limit of 65,535 ms.</summary>
    public long SampleIntervalMs
    {
        get => _intervalOverrideMs ?? (node.Settings["IR"] > 0 && node.Role == NodeRole.EndDevice ? node.SleepMs : node.Settings["IR"]);
        set
        {
            _intervalOverrideMs = value;
            RestartSampling();
        }
    }

    /// <summary>The supply voltage in the radio's own units.</summary>
    public int SupplyReading => (int)Math.Round(node.Family.IsS2 || !world.Options.SupplyInMillivolts ? SupplyMv * 1024 / 1200 : SupplyMv);

    private double FullScaleMv => !node.Family.IsXBee3 ? 1200 : node.Settings["AV"] switch { 0 => 1250, 1 => 2500, _ => SupplyMv };

    private int Levels => _weaklyDriven == 0 ? _levels : _levels | (_weaklyDriven & PulledUp);

    private int PulledUp => PullUpBits.Select((bit, pin) => (int)((node.Settings["PR"] >> bit) & 1) << pin).Sum();

    /// <summary>Wires a pin to an output too weak to pull it low against the radio's pull-up, as a small PIR module's is.</summary>
    public void AttachWeakOutput(int pin) => _weaklyDriven |= 1 << pin;

    /// <summary>Ends an override of the interval, because the radio's own settings have been changed.</summary>
    public void FollowSettings() => _intervalOverrideMs = null;

    /// <summary>A packet restarts a sleeping device's ST timer, and for as long as it is awake it samples every IR.</summary>
    public void KeepAwake()
    {
        node.WokeMs = Math.Max(node.WokeMs, world.NowMs);
        if (_intervalOverrideMs is null && node.SleepsThroughAllPeriods)
        {
            _keptAwakeMs = node.WokeMs;
            if (node.Settings["IR"] > 0 && world.NowMs - _sampledMs >= node.Settings["IR"])
            {
                SendSample();
            }
        }
    }

    public void SetMillivolts(int analogPin, double millivolts) => _signals[analogPin] = _ => millivolts;

    /// <summary>Drives an analog pin with millivolts as a function of the mesh's time in milliseconds.</summary>
    public void SetSignal(int analogPin, Func<long, double> millivoltsAt) => _signals[analogPin] = millivoltsAt;

    /// <summary>Sets a digital level. A change on a pin that IC watches is sampled at once, if the radio is awake.</summary>
    public void SetDigital(int pin, bool high)
    {
        int before = Levels;
        _levels = high ? _levels | (1 << pin) : _levels & ~(1 << pin);
        if (((before ^ Levels) & node.Settings["IC"]) != 0 && node.Role != NodeRole.EndDevice)
        {
            SendSample(world.Options.ChangeSamplesAreDigitalOnly);
        }
    }

    public void Pulse(int pin, long durationMs)
    {
        SetDigital(pin, true);
        world.Events.After(durationMs, () => SetDigital(pin, false));
    }

    /// <summary>Samples now and sends the result to the coordinator.</summary>
    public void SendSample(bool digitalOnly = false)
    {
        if (node.IsUp && node != world.Coordinator && Sample(digitalOnly) is { } sample)
        {
            _sampledMs = world.NowMs;
            node.Send(Cluster.IoSample, sample.Payload, Traffic.Application, uartMs => world.Truth.Add(sample with { UartMs = uartMs }));
        }
    }

    /// <summary>Reads the enabled pins, or returns null when there are none.</summary>
    public SampleRecord? Sample(bool digitalOnly = false)
    {
        int analogMask = digitalOnly ? 0 : _analogMask;
        if (analogMask == 0 && _digitalMask == 0)
        {
            return null;
        }

        bool withSupply = !digitalOnly && SupplyReading <= node.Settings["V+"];
        var payload = new ByteWriter().Byte(1).Big16(_digitalMask).Byte(analogMask | (withSupply ? SupplyBit : 0));
        if (_digitalMask != 0)
        {
            payload.Big16(Levels & _digitalMask);
        }

        var millivolts = new double?[AnalogPins];
        for (int pin = 0; pin < AnalogPins; pin++)
        {
            if ((analogMask & (1 << pin)) != 0)
            {
                double level = _signals[pin]?.Invoke(world.NowMs) ?? 0;
                millivolts[pin] = level;
                payload.Big16((int)Math.Clamp(Math.Round(level / FullScaleMv * FullScaleCount), 0, FullScaleCount));
            }
        }

        if (withSupply)
        {
            payload.Big16(SupplyReading);
        }

        return new SampleRecord(node, world.NowMs, millivolts, Levels & _digitalMask, payload.ToArray());
    }

    /// <summary>Takes up the pin modes and sample rate in effect, and starts sampling at a random phase.</summary>
    public void RestartSampling()
    {
        _analogMask = _digitalMask = 0;
        for (int pin = 0; pin < PinCommands.Length; pin++)
        {
            long mode = node.Settings[PinCommands[pin]];
            _analogMask |= mode == AnalogMode ? 1 << pin : 0;
            _digitalMask |= mode is >= DigitalInputMode and <= DigitalHighMode ? 1 << pin : 0;
        }

        int schedule = ++_schedule;
        long intervalMs = SampleIntervalMs;
        if (intervalMs > 0)
        {
            world.Events.After(1 + (long)(world.Random.Fraction() * intervalMs), Tick);
        }

        void Tick()
        {
            if (schedule != _schedule)
            {
                return;
            }

            // Its sleep begins only once it is left alone.
            if (_keptAwakeMs + intervalMs > world.NowMs)
            {
                world.Events.At(_keptAwakeMs + intervalMs, Tick);
                return;
            }

            node.WokeMs = Math.Max(node.WokeMs, world.NowMs);
            SendSample();
            world.Events.After(intervalMs, Tick);
        }
    }
}
