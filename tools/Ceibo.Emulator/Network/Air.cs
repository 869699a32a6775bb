namespace Ceibo.Emulator;

/// <summary>A radio's DB register: the power of the last packet, and who really sent that hop.</summary>
internal readonly record struct DbRegister(int Dbm, EmulatedNode? From, long TimeMs);

/// <summary>Propagation: the power on each link, and the fate of each transmission over one hop.</summary>
internal sealed class Air(World world)
{
    private const double DayMs = 86_400_000;
    private const int MacTries = 4;
    private const int MacAckBytes = 11;
    private const int StrongestDbm = -26;
    private const int LinkStatusPeriodMs = 16_000;
    private const int OlderLqiOption = 0x10;

    // Half of all frames are lost this far above the sensitivity; the edge is soft by about as much again.
    private const double HalfLossMarginDb = 1;
    private const double EdgeSigmaDb = 1;

    // A mean further below the sensitivity than these is no neighbour, and not worth a link at all.
    private const double NeighbourMarginDb = -3;
    private const double NegligibleMarginDb = -8;

    // Half of the fading's variance outlasts the MAC's retries, which follow within milliseconds.
    private static readonly double FadeShare = Math.Sqrt(0.5);

    private long _swingEndsMs;
    private double _swing;

    public double RainDb { get; private set; }

    public void SetRain(double lossDb)
    {
        RainDb = lossDb;
        world.Nodes.ForEach(Refresh);
    }

    /// <summary>Sets what the weather adds to a link and to its reverse.</summary>
    public void SetWeather(EmulatedLink link, double gainDb)
    {
        Set(link);
        Set(link.Reverse);

        // This runs for every link several times a minute, so only a link that falls silent or comes back is refreshed.
        void Set(EmulatedLink way)
        {
            double beforeDbm = SteadyDbm(way);
            way.WeatherDb = gainDb;
            if (IsHeard(way) == way.SilentSinceMs.HasValue)
            {
                way.LastLqi = LqiAt(way, beforeDbm);
                Refresh(way);
            }
        }
    }

    /// <summary>The mean power on a link now, with faults, the weather and the time of day.</summary>
    public double MeanDbm(EmulatedLink link) => SteadyDbm(link) + SwingDb();

    public double MarginDb(EmulatedLink link) => MeanDbm(link) - link.To.Family.SensitivityDbm;

    public EmulatedLink Link(EmulatedNode from, EmulatedNode to) => Existing(from, to) ?? Connect(from, to);

    /// <summary>Works out a new or moved node's links.</summary>
    public void Place(EmulatedNode node)
    {
        foreach (var other in world.Nodes.Where(other => other != node))
        {
            double dbm = ShadowedDbm(node, other);
            if (Existing(node, other) is { } link)
            {
                link.BaseDbm = link.Reverse.BaseDbm = dbm;
                link.MeasuredLqi = link.Reverse.MeasuredLqi = null;
            }
            else if (dbm > Math.Min(node.Family.SensitivityDbm, other.Family.SensitivityDbm) + NegligibleMarginDb)
            {
                Connect(node, other);
            }
        }

        Refresh(node);
    }

    /// <summary>Notes which of a node's links have fallen silent or come back, after any change to them.</summary>
    public void Refresh(EmulatedNode node)
    {
        foreach (var link in node.Links)
        {
            Refresh(link);
            Refresh(link.Reverse);
        }
    }

    /// <summary>Whether the receiver still lists the sender as a neighbour, rightly or not.</summary>
    public bool IsListed(EmulatedLink link) =>
        link.SilentSinceMs is not { } sinceMs || world.NowMs - sinceMs < world.Options.NeighbourAgeOutMs;

    public int Lqi(EmulatedLink link)
    {
        if (link.SilentSinceMs is not null)
        {
            return link.LastLqi;
        }

        if (link.MeasuredLqi is { } measured)
        {
            return Math.Clamp(measured + LqiAt(link, SteadyDbm(link)) - LqiAt(link, link.BaseDbm), 0, 255);
        }

        // The stack averages LQI over many packets, which leaves a quarter of the scatter.
        return LqiAt(link, MeanDbm(link) + (world.Random.Gaussian() * world.Options.FadingSigmaDb / 4));
    }

    /// <summary>Sends a frame over one hop with the MAC's retries, and returns whether it arrived.</summary>
    public bool Hop(EmulatedLink link, int frameBytes, Traffic traffic, bool relayed)
    {
        double sigmaDb = world.Options.FadingSigmaDb * FadeShare;
        double slowFadeDb = world.Random.Gaussian() * sigmaDb;
        double meanDbm = MeanDbm(link);
        bool arrived = false;
        for (int attempt = 0; attempt < MacTries; attempt++)
        {
            world.Truth.AddAirtime(traffic, frameBytes);
            double fadeDb = slowFadeDb + (world.Random.Gaussian() * sigmaDb);
            double dbm = meanDbm + fadeDb;
            if (!link.To.IsUp || !Decodes(link, dbm))
            {
                continue;
            }

            arrived = true;
            if (!relayed || world.Options.RelayedPacketsOverwriteDb)
            {
                SetDb(link, dbm, world.NowMs);
            }

            world.Truth.AddAirtime(traffic, MacAckBytes);
            if (Decodes(link.Reverse, MeanDbm(link.Reverse) + fadeDb))
            {
                break;
            }
        }

        return arrived;
    }

    /// <summary>Whether any of a broadcast's repeats is heard over a link.</summary>
    public bool HearsBroadcast(EmulatedLink link, int repeats, bool setsDb)
    {
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            double dbm = MeanDbm(link) + (world.Random.Gaussian() * world.Options.FadingSigmaDb);
            if (Decodes(link, dbm))
            {
                if (setsDb)
                {
                    SetDb(link, dbm, world.NowMs);
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>The DB register in dBm, or 0 when the radio has heard nothing since it started.</summary>
    public int ReadDb(EmulatedNode node)
    {
        if (world.Options.LinkStatusOverwritesDb)
        {
            // Beacons are not events, as there would be millions. Each router has a phase, so the latest can be worked out.
            foreach (var link in node.Links.Select(link => link.Reverse))
            {
                long beaconMs = world.NowMs - ((world.NowMs + (link.From.Index * 6151L)) % LinkStatusPeriodMs);
                if (link.SilentSinceMs is null && link.From.Role != NodeRole.EndDevice && beaconMs > node.Db.TimeMs)
                {
                    SetDb(link, MeanDbm(link) + (world.Random.Gaussian() * world.Options.FadingSigmaDb), beaconMs);
                }
            }
        }

        world.Truth.Add(new DbRecord(world.NowMs, node, node.Db.From, node.Db.Dbm));
        return node.Db.Dbm;
    }

    private static EmulatedLink? Existing(EmulatedNode from, EmulatedNode to)
    {
        foreach (var link in from.Links)
        {
            if (link.To == to)
            {
                return link;
            }
        }

        return null;
    }

    private EmulatedLink Connect(EmulatedNode from, EmulatedNode to)
    {
        double dbm = ShadowedDbm(from, to);
        var link = new EmulatedLink(from, to) { BaseDbm = dbm };
        link.Reverse = new EmulatedLink(to, from) { BaseDbm = dbm, Reverse = link };
        from.Links.Add(link);
        to.Links.Add(link.Reverse);
        world.Weather.Add(link);
        return link;
    }

    private double ShadowedDbm(EmulatedNode one, EmulatedNode other)
    {
        // Seeded by the pair, so that a link's trees do not depend on the order in which nodes were added.
        long pair = (Math.Min(one.Index, other.Index) * 65_536L) + Math.Max(one.Index, other.Index);
        double shadow = Math.Clamp(new SeededRandom(((long)world.Seed << 32) + pair).Gaussian(), -2, 2);
        double distanceM = Math.Max(1, one.Position.DistanceM(other.Position));
        double groundDb = world.Scenario.TerrainLossesDb.GetValueOrDefault(
            (Math.Min(one.Index, other.Index), Math.Max(one.Index, other.Index)));
        return world.Scenario.Model.ExpectedDbm(distanceM) - groundDb + (shadow * world.Options.ShadowingSigmaDb);
    }

    private void Refresh(EmulatedLink link)
    {
        if (IsHeard(link))
        {
            link.SilentSinceMs = null;
            link.LastLqi = link.MeasuredLqi ?? LqiAt(link, SteadyDbm(link));
        }
        else
        {
            link.SilentSinceMs ??= world.NowMs;
        }
    }

    private bool IsHeard(EmulatedLink link) => link.From.IsUp && SteadyDbm(link) >= link.To.Family.SensitivityDbm + NeighbourMarginDb;

    private double SteadyDbm(EmulatedLink link) => link.BaseDbm - link.AttenuationDb - link.From.PowerCutDb - RainDb + link.WeatherDb;

    private double SwingDb()
    {
        if (world.NowMs >= _swingEndsMs)
        {
            long minute = world.NowMs / 60_000;
            _swingEndsMs = (minute + 1) * 60_000;
            _swing = Math.Sin(2 * Math.PI * minute * 60_000 / DayMs);
        }

        return _swing * world.Options.DailySwingDb;
    }

    private bool Decodes(EmulatedLink link, double dbm)
    {
        double marginDb = dbm - link.To.Family.SensitivityDbm - HalfLossMarginDb;
        return marginDb > 4 * EdgeSigmaDb || marginDb > world.Random.Gaussian() * EdgeSigmaDb;
    }

    private void SetDb(EmulatedLink link, double dbm, long timeMs)
    {
        link.To.Db = new DbRegister(Math.Clamp((int)Math.Round(dbm), world.Options.DbFloorDbm, StrongestDbm), link.From, timeMs);
    }

    private int LqiAt(EmulatedLink link, double dbm)
    {
        var family = link.To.Family;
        if (family.IsXBee3 && world.Options.LinearLqiOnXBee3 && (link.To.Settings["C8"] & OlderLqiOption) == 0)
        {
            return (int)Math.Clamp(4 * (dbm + 100), 0, 255);
        }

        // Ember's LQI follows signal-to-noise and saturates. The curve is drawn through the study's pairs.
        return (int)Math.Round(255 / (1 + Math.Exp(-(dbm - family.SensitivityDbm - 2.7) / 2.6)));
    }
}
