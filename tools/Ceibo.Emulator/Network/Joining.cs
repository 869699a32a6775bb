namespace Ceibo.Emulator;

/// <summary>How radios leave a network and find one: scans, an end device's rejoins, and a router's watchdog.</summary>
internal sealed class Joining(World world)
{
    private const int ScanEveryMs = 10_000;
    private const int EagerScansMs = 300_000;
    private const int RejoinAttempts = 6;
    private const int NeverRejoin = 0xFF;
    private const int WatchdogTimeouts = 3;
    private const int LocatorOption = 0x80;
    private const int TrustCentreOption = 0x02;

    // These are still in the network of a coordinator that has gone or has started another.
    private readonly HashSet<EmulatedNode> _leftBehind = [];
    private readonly HashSet<EmulatedNode> _scanning = [];
    private readonly Dictionary<EmulatedNode, int> _failedRejoins = [];
    private readonly Dictionary<EmulatedNode, int> _watchdogs = [];

    /// <summary>Whether a node is in any network, the present coordinator's or a former one.</summary>
    public bool IsInANetwork(EmulatedNode node) => node.Joined || _leftBehind.Contains(node);

    /// <summary>Scans until a radio in range lets the node in. After some minutes an end device scans only when it wakes.</summary>
    public void Scan(EmulatedNode node)
    {
        long startMs = world.NowMs;
        if (_scanning.Add(node))
        {
            Try();
        }

        void Try()
        {
            if (!node.Joined && node.Powered && world.Coordinator.IsUp && FitsNetwork(node)
                && world.Membership.BestParent(node, mustPermit: true) is not null)
            {
                world.Membership.Admit(node);
            }

            if (node.Joined)
            {
                _scanning.Remove(node);
                return;
            }

            bool sleeps = node.Role == NodeRole.EndDevice && world.NowMs - startMs >= EagerScansMs;
            world.Events.After(sleeps ? node.PollPeriodMs : ScanEveryMs, Try);
        }
    }

    /// <summary>A coordinator starts another network. Any other radio needs an open window to come back.</summary>
    public void Leave(EmulatedNode node)
    {
        if (node == world.Coordinator)
        {
            world.Radio.LeaveNetwork();
            return;
        }

        _leftBehind.Remove(node);
        _failedRejoins.Remove(node);
        node.Joined = false;
        node.Uplink = null;
        world.Membership.OpenFor(node, 0);
        world.Air.Refresh(node);
        world.Events.After(ScanEveryMs, () => Scan(node));
    }

    /// <summary>NR1: every radio that the broadcast reaches leaves, the coordinator included.</summary>
    public void ResetNetwork(EmulatedNode origin)
    {
        var flood = new Flood(world, origin, 3, Traffic.Application);
        world.Nodes.Where(node => flood.Reached(node, origin)).Reverse().ToList().ForEach(Leave);
    }

    /// <summary>The coordinator has given its network up, which the other radios do not know.</summary>
    public void LeaveNodesBehind()
    {
        foreach (var node in world.Nodes.Skip(1).Where(node => node.Joined))
        {
            _leftBehind.Add(node);
            if (node.Role == NodeRole.EndDevice)
            {
                world.Events.After(node.PollPeriodMs, () => PollOldParent(node));
            }
        }

        world.Nodes.ForEach(node => node.Joined = false);
        world.Nodes.ForEach(world.Air.Refresh);
    }

    /// <summary>A radio leaves when its settings no longer fit the network that it is in.</summary>
    public void SettingsChanged(EmulatedNode node, string[] commands)
    {
        bool otherId = commands.Contains("ID") && (node == world.Coordinator || !FitsId(node));
        bool otherSecurity = commands.Any(command => command is "ZS" or "EE" or "EO" or "KY");
        bool otherChannel = !Wire.ScansChannel(node.Settings, world.Membership.Channel);
        world.Membership.ChooseChannel();
        if (IsInANetwork(node) && (otherId || otherSecurity || otherChannel))
        {
            Leave(node);
        }
    }

    /// <summary>
    /// An end device whose parent no longer answers rejoins through another, which needs no open window.
    /// After six failures it can only join afresh.
    /// </summary>
    public void CheckParent(EmulatedNode child)
    {
        if (!child.IsUp || child.Uplink is { Reverse.SilentSinceMs: null })
        {
            return;
        }

        bool mayRejoin = child.Settings["NJ"] != NeverRejoin;
        if (mayRejoin && world.Membership.BestParent(child, mustPermit: false) is not null)
        {
            world.Membership.Admit(child);
        }
        else if (!mayRejoin || (_failedRejoins[child] = _failedRejoins.GetValueOrDefault(child) + 1) >= RejoinAttempts)
        {
            Leave(child);
        }
    }

    /// <summary>An end device has reached its parent, so its count of failed rejoins starts again.</summary>
    public void ParentReached(EmulatedNode child) => _failedRejoins.Remove(child);

    /// <summary>With JV=1, a router that cannot find its coordinator at power-up leaves.</summary>
    public void PoweredUp(EmulatedNode node)
    {
        if (node != world.Coordinator && node.Settings["JV"] == 1 && IsInANetwork(node) && !ReachesCoordinator(node))
        {
            Leave(node);
        }

        RestartWatchdog(node);
    }

    /// <summary>
    /// After 3 × NW minutes without its coordinator a router leaves. With DO bit 7, which Series 2 lacks, it stays
    /// until one of its scans, 90 to 135 s apart, finds another network with its id.
    /// </summary>
    public void RestartWatchdog(EmulatedNode node)
    {
        int watchdog = _watchdogs[node] = _watchdogs.GetValueOrDefault(node) + 1;
        long periodMs = node.Settings["NW"] * 60_000;
        int timeouts = 0;
        if (periodMs > 0 && node.Role == NodeRole.Router && node != world.Coordinator)
        {
            world.Events.After(periodMs, Check);
        }

        void Check()
        {
            if (watchdog != _watchdogs[node])
            {
                return;
            }

            timeouts = node.Powered && IsInANetwork(node) && !ReachesCoordinator(node) ? timeouts + 1 : 0;
            bool locates = !node.Family.IsS2 && (node.Settings["DO"] & LocatorOption) != 0;
            if (timeouts >= WatchdogTimeouts && (!locates || SeesNewNetwork(node)))
            {
                timeouts = 0;
                Leave(node);
            }

            world.Events.After(timeouts >= WatchdogTimeouts ? world.Random.Between(90_000, 135_000) : periodMs, Check);
        }
    }

    // It keeps its place for as long as some router of the old network is in range.
    private void PollOldParent(EmulatedNode child)
    {
        if (child.Links.Exists(link =>
            link.To is { Role: NodeRole.Router, Powered: true } && _leftBehind.Contains(link.To) && world.Air.MarginDb(link) > 0))
        {
            world.Events.After(child.PollPeriodMs, () => PollOldParent(child));
        }
        else if (_leftBehind.Contains(child))
        {
            Leave(child);
        }
    }

    private bool SeesNewNetwork(EmulatedNode node)
    {
        return _leftBehind.Contains(node) && FitsId(node) && node.Settings["ZS"] == world.Coordinator.Settings["ZS"]
            && world.Membership.BestParent(node, mustPermit: false) is not null;
    }

    private bool ReachesCoordinator(EmulatedNode node)
    {
        HashSet<EmulatedNode> reached = [node];
        var frontier = new Queue<EmulatedNode>(reached);
        while (frontier.TryDequeue(out var at) && !reached.Contains(world.Coordinator))
        {
            foreach (var link in at.Links.Where(link => link is { SilentSinceMs: null, Reverse.SilentSinceMs: null }))
            {
                if (link.To.Role != NodeRole.EndDevice && reached.Add(link.To))
                {
                    frontier.Enqueue(link.To);
                }
            }
        }

        return reached.Contains(world.Coordinator);
    }

    private bool FitsId(EmulatedNode node) => node.Settings["ID"] == 0 || (ulong)node.Settings["ID"] == world.Membership.ExtendedPanId;

    private bool FitsNetwork(EmulatedNode node)
    {
        var joiner = node.Settings;
        var network = world.Coordinator.Settings;
        return FitsId(node)
            && Wire.ScansChannel(joiner, world.Membership.Channel)
            && joiner["ZS"] == network["ZS"]
            && joiner["EE"] == network["EE"]
            && (joiner["EE"] == 0 || !node.Family.IsXBee3 || ((joiner["EO"] ^ network["EO"]) & TrustCentreOption) == 0)
            && (joiner["EE"] == 0 || joiner.Bytes("KY").SequenceEqual(network.Bytes("KY")));
    }
}
