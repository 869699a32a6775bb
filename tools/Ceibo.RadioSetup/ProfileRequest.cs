using Ceibo.Common;

namespace Ceibo.RadioSetup;

/// <summary>A profile with the user's choices, checked before any radio is touched, and the settings that it comes to.</summary>
internal sealed class ProfileRequest
{
    public const int FirstChannel = 12;
    public const int LastChannel = 23;

    private const int LowestZigbeeChannel = 11;
    private const int MaxNameLength = 20;
    private const int MaxRouterIntervalS = 65;
    private const int MinSensorIntervalS = 5;
    private const int MaxSensorIntervalS = 3600;

    // SP counts tens of milliseconds, up to 28 seconds.
    private const int SleepUnitMs = 10;
    private const int MaxSleepPeriodMs = 28_000;

    // Digi's example for long sleep: awake for two seconds, with a sample rate just too slow for a second sample.
    private const int AwakeMs = 2000;
    private const int OneSamplePerWakeMs = 0x800;

    private const int WatchdogMinutes = 5;
    private const int LookBeforeLeaving = 0x80;
    private const int OlderLqiScale = 0x10;

    private readonly string? name;
    private readonly SampledPins pins;
    private readonly int intervalS;

    public ProfileRequest(Profile profile, string? name = null, string? pins = null, int? intervalS = null)
    {
        var sleeps = profile == Profile.SleepingSensor;
        Profile = profile;
        this.name = name;
        this.pins = SampledPins.Parse(pins ?? SampledPins.Default);
        this.intervalS = intervalS ?? (sleeps ? 300 : 60);
        if (profile == Profile.Coordinator && (pins is not null || intervalS is not null))
        {
            throw new InputException("A coordinator samples nothing, so it takes neither --pins nor --interval.");
        }

        if (sleeps && this.pins.IsEmpty)
        {
            throw new InputException("A sleeping sensor is heard only when it sends a sample, so it needs at least one pin.");
        }

        if (sleeps ? this.intervalS is < MinSensorIntervalS or > MaxSensorIntervalS : this.intervalS is < 1 or > MaxRouterIntervalS)
        {
            throw new InputException(sleeps
                ? $"--interval must be {MinSensorIntervalS} to {MaxSensorIntervalS} seconds for a sleeping sensor."
                : $"--interval must be 1 to {MaxRouterIntervalS} seconds for a router, whose sample timer holds no more.");
        }

        // In command mode a comma or a line end would start another command.
        if (name is not null
            && (name.Length is 0 or > MaxNameLength || name[0] == ' ' || name.Any(character => character is < ' ' or > '~' or ',')))
        {
            throw new InputException(
                $"--name must be 1 to {MaxNameLength} ASCII characters, with no comma and no space at the start. "
                    + "The gateway's config can give the node any other name.");
        }
    }

    public Profile Profile { get; }

    /// <summary>In the order of sending: a radio refuses CE=1 while SM is set, and the reverse.</summary>
    public List<Setting> Settings(RadioIdentity radio, NetworkFile network)
    {
        var coordinates = Profile == Profile.Coordinator;
        var sleeps = Profile == Profile.SleepingSensor;
        List<Setting> settings = [];
        if (!sleeps && !(coordinates && radio.IsSeries2))
        {
            settings.Add(new("SM", 0, "Never sleep"));
        }

        if (!radio.IsSeries2)
        {
            settings.Add(coordinates ? new("CE", 1, "Form the network") : new("CE", 0, "Join a network"));
        }

        if (name is not null)
        {
            settings.Add(new(AtSession.NameCommand, name, "Name"));
        }

        settings.AddRange(Network(network));
        settings.AddRange(coordinates ? Line(bd: 7, RadioFinder.GatewayBaud) : Sampling(radio));
        if (coordinates && radio.IsXBee3)
        {
            settings.Add(
                new(Setting.NetworkKeyCommand, network.NetworkKeyOf(radio.Address), "A network key that stays, since sleeping sensors "
                    + "miss a new one"));
        }

        settings.AddRange(Profile == Profile.Router ? Watchdog(radio) : []);
        settings.AddRange(sleeps ? Sleep(radio) : Parenting());
        if (radio.HasCompatibilityOptions)
        {
            settings.Add(new("C8", OlderLqiScale, "Report LQI on the scale of the older radios"));
        }

        return settings;
    }

    /// <summary>What this radio cannot do that the profile would give another.</summary>
    public IEnumerable<string> Shortcomings(RadioIdentity radio)
    {
        if (radio.IsXBee3 && !radio.HasCompatibilityOptions)
        {
            yield return "Its firmware reports LQI on a scale of its own. Update it to 1009 or later with Digi's XCTU, and run this again.";
        }

        if (radio.IsSeries2 && Profile == Profile.Router)
        {
            yield return "A Series 2 router cannot look for a new coordinator. "
                + "If the coordinator is ever replaced, set this radio up again.";
        }
    }

    // Without DO bit 7, which Series 2 lacks, a watchdog would make the router leave whenever the coordinator lost power.
    private static Setting[] Watchdog(RadioIdentity radio) =>
    [
        new("JV", 0, "Stay in the network when the coordinator is off at power-up"),
        .. radio.IsSeries2
            ? [new Setting("NW", 0, "Stay in the network when the coordinator is silent")]
            : new Setting[]
            {
                new("DO", radio.DeviceOptions | LookBeforeLeaving, "Stay in the network until another with its id is found"),
                new("NW", WatchdogMinutes, $"Look for a new coordinator after {3 * WatchdogMinutes} minutes without one"),
            },
    ];

    private static Setting[] Network(NetworkFile network) =>
    [
        new("ID", network.PanId.TrimStart('0'), "The network's PAN id"),
        network.Channel is { } channel
            ? new("SC", 1 << (channel - LowestZigbeeChannel), $"Channel {channel}, from the network file")
            : new("SC", 0x1FFE, $"Channels {FirstChannel} to {LastChannel}, which every model has"),
        new("ZS", 0, "Digi's stack profile"),
        new("EE", 1, "Encryption on"),
        new("EO", 2, "The coordinator is the trust centre, and no key is sent in the clear"),
        new(Setting.KeyCommand, network.LinkKey, "Link key"),
        new("NJ", 0, "Joining closed"),
    ];

    private static Setting[] Line(int bd, int baud) =>
        [new("BD", bd, $"{baud} baud"), new("AP", 2, "API mode with escapes"), new("D6", 0, "No RTS flow control")];

    // A parent drops a child after 3 × SP × SN without a poll.
    private static Setting[] Parenting() =>
    [
        new("SP", MaxSleepPeriodMs / SleepUnitMs, "Hold packets for sleeping sensors"),
        new("SN", PeriodsIn(MaxSensorIntervalS * 1000), "Keep a silent sleeping sensor for three hours"),
    ];

    private static int PeriodsIn(int sleepMs) => (sleepMs + MaxSleepPeriodMs - 1) / MaxSleepPeriodMs;

    private IEnumerable<Setting> Sampling(RadioIdentity radio) =>
    [
        new("DH", 0, "Send to the coordinator"),
        new("DL", 0, "Send to the coordinator"),
        .. pins.Settings(),
        new("D5", 1, "The association LED blinks once it has joined"),
        .. radio.IsXBee3 ? [new Setting("AV", 0, "Analog inputs read up to 1250 mV")] : Array.Empty<Setting>(),
        new("V+", 0xFFFF, "Add the supply voltage to every sample"),
        Profile == Profile.SleepingSensor ? new("IR", OneSamplePerWakeMs, "One sample on waking")
            : pins.IsEmpty ? new("IR", 0, "No samples") : new("IR", intervalS * 1000, $"A sample every {intervalS} s"),
    ];

    private IEnumerable<Setting> Sleep(RadioIdentity radio)
    {
        var sleepMs = (intervalS * 1000) - AwakeMs;
        var periods = PeriodsIn(sleepMs);

        // An XBee 3 tells its parent how long to keep it: 2 to the power of ET minutes.
        var timeoutPower = Math.Max(1, (int)Math.Ceiling(Math.Log2(3 * intervalS / 60.0)));
        return
        [
            .. Line(bd: 3, RadioFinder.FactoryBaud),
            .. radio.IsXBee3
                ? [new Setting("ET", timeoutPower, $"Its parent keeps it for {1 << timeoutPower} minutes")]
                : Array.Empty<Setting>(),
            new("SP", sleepMs / periods / SleepUnitMs, $"Sleep for SP × SN: wake every {intervalS} s"),
            new("SN", periods, "Sleep periods"),
            new("ST", AwakeMs, $"Stay awake for {AwakeMs / 1000} s"),
            new("SO", 6, "Sleep through all periods, then stay awake for all of ST"),
            new("SM", 4, "Cyclic sleep"),
        ];
    }
}
