namespace Ceibo.Emulator;

/// <summary>How awkward the mesh is. Whatever Digi's manuals leave open has a switch here, and may change during a run.</summary>
internal sealed class MeshOptions
{
    /// <summary>Scatter of one packet's power about its link's mean.</summary>
    public double FadingSigmaDb { get; set; } = 4.5;

    /// <summary>How far wind makes each link's mean wander, over all weathers. It comes on top of <see cref="FadingSigmaDb"/>.</summary>
    public double SlowFadingSigmaDb { get; set; }

    /// <summary>The time after which the correlation of a link's slow fading has fallen to 1/e.</summary>
    public int SlowFadingMemoryMs { get; set; } = 600_000;

    /// <summary>How often a shower starts by itself, on average.</summary>
    public double ShowersPerDay { get; set; }

    /// <summary>Amplitude of a 24-hour sine that all links share.</summary>
    public double DailySwingDb { get; set; } = 2;

    /// <summary>Spread of the links' fixed offsets from the model. It is read when a node is placed.</summary>
    public double ShadowingSigmaDb { get; set; } = 3;

    /// <summary>Whether a link's <see cref="EmulatedLink.BusyChance"/> applies.</summary>
    public bool Interference { get; set; } = true;

    /// <summary>DB follows packets that a router only passes on.</summary>
    public bool RelayedPacketsOverwriteDb { get; set; } = true;

    /// <summary>DB follows the neighbours' link-status beacons, of which the host sees nothing.</summary>
    public bool LinkStatusOverwritesDb { get; set; }

    /// <summary>The weakest power that DB reports. The Series 2 manual says −92, yet the study logged −94.</summary>
    public int DbFloorDbm { get; set; } = -110;

    public double DiscoveryOmissionChance { get; set; } = 0.1;

    /// <summary>ND ends with an empty response.</summary>
    public bool DiscoveryClosingFrame { get; set; }

    /// <summary>Other local commands are answered only once ND has run its time.</summary>
    public bool DiscoveryHoldsCommands { get; set; }

    /// <summary>NO bit 2 appends an RSSI byte to node records, except on Series 2.</summary>
    public bool DiscoveryRssi { get; set; } = true;

    /// <summary>The chance that a received frame gives its sender's 64-bit address as all FF.</summary>
    public double UnknownSenderChance { get; set; }

    /// <summary>A failed transmit status carries the address FFFD.</summary>
    public bool FailedStatusHidesAddress { get; set; } = true;

    /// <summary>A remote command that cannot be delivered is answered with status 4. The S2C guide promises no answer.</summary>
    public bool UnreachableIsReported { get; set; } = true;

    /// <summary>A packet from a sleeping device carries receive option 0x40. An S2C coordinator never sets it.</summary>
    public bool EndDevicesAreFlagged { get; set; } = true;

    /// <summary>A packet that is sent again because its acknowledgement was lost arrives only once. No XBee does this.</summary>
    public bool RepeatsAreFiltered { get; set; }

    /// <summary>How long the coordinator takes to start its network, after a reset or a change of network. AI reads FF meanwhile.</summary>
    public int NetworkStartMs { get; set; }

    /// <summary>An S2C or XBee 3 takes +++ in API mode too.</summary>
    public bool CommandModeInApiMode { get; set; } = true;

    public int NeighboursPerPage { get; set; } = 3;
    public int RoutesPerPage { get; set; } = 15;
    public int NeighbourTableSize { get; set; } = 16;

    /// <summary>How long a neighbour that has fallen silent stays in tables, and routes through it stay in use.</summary>
    public long NeighbourAgeOutMs { get; set; } = 96_000;

    /// <summary>Source routes that the coordinator keeps, or null for one, and 40 where DO bit 6 is set.</summary>
    public int? SourceRoutesHeld { get; set; }

    /// <summary>Where one source route is kept, each route record that arrives takes its place.</summary>
    public bool RecordReplacesSourceRoute { get; set; }

    /// <summary>A source route is followed even to a node that is in direct range.</summary>
    public bool SourceRouteOverridesNeighbour { get; set; } = true;

    /// <summary>A broken many-to-one route makes the coordinator broadcast at once, without waiting for AR.</summary>
    public bool RouteFailureTriggersBroadcast { get; set; }

    /// <summary>Where records are sent only when needed (DO bit 6), a new next hop counts as a need.</summary>
    public bool RecordAfterNextHopChange { get; set; } = true;

    /// <summary>The echo's cluster: 0x0011 or 0x0012.</summary>
    public int EchoCluster { get; set; } = Cluster.Data;

    public double LateEchoChance { get; set; }
    public int LateEchoDelayMs { get; set; } = 1500;
    public double DoubledEchoChance { get; set; }
    public double CorruptEchoChance { get; set; }

    /// <summary>Supply voltage is in millivolts on S2C and XBee 3. Series 2 always counts in 1200/1024 mV.</summary>
    public bool SupplyInMillivolts { get; set; } = true;

    /// <summary>A sample caused by a change of level holds only the digital pins, as Digi says of its other firmware.</summary>
    public bool ChangeSamplesAreDigitalOnly { get; set; }

    /// <summary>XBee 3 reports LQI as 4 × (dBm + 100), not by the older chips' curve, unless C8 bit 4 is set.</summary>
    public bool LinearLqiOnXBee3 { get; set; } = true;

    /// <summary>The radio's buffer towards the host. A frame that does not fit is dropped whole.</summary>
    public int OutputBufferBytes { get; set; } = 512;

    /// <summary>The host's receive buffer, which overflows silently.</summary>
    public int HostBufferBytes { get; set; } = 16_384;

    /// <summary>Unicasts that the coordinator can have under way before it answers "no resources".</summary>
    public int MaxUnicasts { get; set; } = 10;

    /// <summary>The chance that a byte on the serial line, in either direction, has a bit flipped.</summary>
    public double LineNoiseChance { get; set; }

    /// <summary>The harder of the two forests that the alarms are measured on: slow fading of 6 dB, and a shower every other day.</summary>
    public static MeshOptions Windy() => new() { SlowFadingSigmaDb = 6, ShowersPerDay = 0.5 };

    /// <summary>A mesh without chance, for tests that need exact figures: every link sits at its mean.</summary>
    public static MeshOptions Calm() => new()
    {
        FadingSigmaDb = 0,
        DailySwingDb = 0,
        ShadowingSigmaDb = 0,
        Interference = false,
        DiscoveryOmissionChance = 0,
    };
}
