namespace Ceibo.Emulator;

/// <summary>Who is in the network: join windows, 16-bit addresses, parents and announcements.</summary>
internal sealed class Membership(World world)
{
    private const int UsualChannel = 15;
    private const int AlwaysOpen = 0xFF;
    private const int ButtonWindowMs = 60_000;
    private const int ButtonWakeMs = 30_000;
    private const int RouterCapability = 0x8E;
    private const int EndDeviceCapability = 0x80;
    private const int AnnounceBytes = 12;

    private readonly Dictionary<int, EmulatedNode> _byAddress16 = [];
    private readonly Dictionary<EmulatedNode, long> _openUntilMs = [];
    private int _announcements;

    public int Channel { get; private set; } = UsualChannel;

    public ulong ExtendedPanId => world.Coordinator.Settings["ID"] is not 0 and var id ? (ulong)id : ~world.Coordinator.Address64;

    /// <summary>A coordinator keeps its channel while its SC allows, and otherwise takes the lowest that it may.</summary>
    public void ChooseChannel() =>
        Channel = Enumerable.Range(11, 16).Prepend(Channel).First(channel => Wire.ScansChannel(world.Coordinator.Settings, channel));

    public EmulatedNode? Find(int address16) => _byAddress16.GetValueOrDefault(address16);

    public bool PermitsJoining(EmulatedNode node) =>
        node.Settings["NJ"] == AlwaysOpen || world.NowMs < _openUntilMs.GetValueOrDefault(node);

    /// <summary>Puts a node in the network without a word on the air, as one that joined before the run.</summary>
    public void Enrol(EmulatedNode node)
    {
        ChooseChannel();
        _byAddress16.Remove(node.Address16);
        int address16 = 0;
        while (node.Role != NodeRole.Coordinator && (address16 == 0 || address16 == node.Address16 || _byAddress16.ContainsKey(address16)))
        {
            address16 = world.Random.Between(1, 0xFFF7);
        }

        _byAddress16[address16] = node;
        node.Address16 = address16;
        node.Joined = true;
        world.Air.Refresh(node);
    }

    /// <summary>Joins a node with a new address, and tells the network.</summary>
    public void Admit(EmulatedNode node)
    {
        Enrol(node);
        node.KnowsConcentrator = false;
        node.RouteRecordDue = true;
        node.WokeMs = world.NowMs;
        node.Uplink = node.Role == NodeRole.EndDevice ? BestParent(node, mustPermit: false) : null;
        byte[] announce = new ByteWriter()
            .Byte(++_announcements).Little((ulong)node.Address16, 2).Little(node.Address64, 8)
            .Byte(node.Role == NodeRole.EndDevice ? EndDeviceCapability : RouterCapability).ToArray();
        Broadcast(node, AnnounceBytes, () => world.Host.Zdo(node, Cluster.DeviceAnnounce, announce, broadcast: true));
        if (node.Settings["JN"] == 1)
        {
            Identify(node, NodeRecord.JoinEvent);
        }
    }

    public EmulatedLink? BestParent(EmulatedNode node, bool mustPermit)
    {
        return node.Links
            .Where(link =>
                link.To.Role != NodeRole.EndDevice && link.Reverse.SilentSinceMs is null && (!mustPermit || PermitsJoining(link.To)))
            .MaxBy(world.Air.MeanDbm);
    }

    public void PoweredUp(EmulatedNode node)
    {
        RestartWindow(node);
        world.Joining.PoweredUp(node);
        if (node.Settings["JN"] == 1)
        {
            Identify(node, NodeRecord.PowerUpEvent);
        }
    }

    public void Identify(EmulatedNode node, int sourceEvent)
    {
        node.WokeMs = world.NowMs + (sourceEvent == NodeRecord.ButtonEvent ? ButtonWakeMs - node.Settings["ST"] : 0);
        byte[] record = NodeRecord.Of(world, node, sourceEvent);
        Broadcast(node, record.Length, () => world.Host.Received(node, Cluster.Identification, record, broadcast: true));
    }

    /// <summary>Opens this radio, and no other, for its NJ seconds.</summary>
    public void RestartWindow(EmulatedNode node) => OpenFor(node, node.Settings["NJ"] * 1000);

    /// <summary>Two presses of the button, or CB2, open every router: for a minute when NJ is 0.</summary>
    public void OpenByButton(EmulatedNode node)
    {
        long windowMs = node.Settings["NJ"] is > 0 and < AlwaysOpen ? node.Settings["NJ"] * 1000 : ButtonWindowMs;
        OpenAll(node, windowMs);
    }

    /// <summary>Broadcasts a join window; 0 closes it.</summary>
    public void OpenAll(EmulatedNode origin, long windowMs)
    {
        var flood = new Flood(world, origin, 3, Traffic.Application);
        foreach (var node in world.Nodes.Where(node => flood.Reached(node, origin)))
        {
            OpenFor(node, windowMs);
        }
    }

    public void OpenFor(EmulatedNode node, long windowMs)
    {
        bool wasOpen = world.NowMs < _openUntilMs.GetValueOrDefault(node);
        long untilMs = _openUntilMs[node] = world.NowMs + windowMs;
        if (node != world.Coordinator || !node.Family.IsXBee3 || (windowMs == 0 && !wasOpen))
        {
            return;
        }

        if (windowMs > 0)
        {
            world.Host.Modem(ModemStatus.JoinWindowOpened);
        }

        world.Events.At(untilMs, () =>
        {
            if (_openUntilMs[node] == untilMs && !PermitsJoining(node))
            {
                world.Host.Modem(ModemStatus.JoinWindowClosed);
            }
        });
    }

    private void Broadcast(EmulatedNode node, int payloadBytes, Action onHeard)
    {
        world.Events.After(world.Random.Between(20, 120), () =>
        {
            if (node.IsUp && new Flood(world, node, payloadBytes, Traffic.Application, setsDb: true).WayBack(world.Coordinator) is not null)
            {
                onHeard();
            }
        });
    }
}
