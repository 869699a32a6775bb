using Ceibo.Ports;

namespace Ceibo.Emulator;

/// <summary>
/// A Zigbee mesh behind a serial line, so that the gateway can be run and faulted without radios.
/// It is seeded, runs on virtual time and is for one thread.
/// </summary>
internal sealed class EmulatedMesh : ISerialLine
{
    private readonly World _world;
    private bool _unplugged;
    private bool _heldInReset;

    public EmulatedMesh(Scenario scenario, int seed = 1, MeshOptions? options = null)
    {
        _world = new World(scenario, seed, options ?? new MeshOptions());
        scenario.Nodes.ForEach(plan => _world.Add(plan));
        scenario.Links.ForEach(ApplyMeasurement);
        foreach (var node in Nodes.Where(node => !scenario.Nodes[node.Index].FactoryFresh))
        {
            _world.Membership.Enrol(node);
        }

        // The network formed before the run, so every node starts with a way to the coordinator.
        var formed = new Flood(_world, Coordinator, 0, Traffic.Application);
        foreach (var node in Nodes)
        {
            node.Uplink = node.Role == NodeRole.EndDevice ? _world.Membership.BestParent(node, mustPermit: false) : formed.WayBack(node);
            node.Pins.RestartSampling();
            _world.Joining.RestartWatchdog(node);
        }

        _world.Radio.SettingsApplied([]);
        _world.Keys.Schedule();
    }

    public Scenario Scenario => _world.Scenario;
    public MeshOptions Options => _world.Options;
    public GroundTruth Truth => _world.Truth;
    public Weather Weather => _world.Weather;

    /// <summary>Every radio, in the scenario's order. The first is the one on the serial line.</summary>
    public IReadOnlyList<EmulatedNode> Nodes => _world.Nodes;
    public EmulatedNode Coordinator => _world.Coordinator;
    public long NowMs => _world.NowMs;

    /// <summary>When the next frame already on the line will have reached the host.</summary>
    public long NextArrivalMs => _world.Uart.NextArrivalMs;

    /// <summary>Loss on every link.</summary>
    public double RainDb
    {
        get => _world.Air.RainDb;
        set => _world.Air.SetRain(value);
    }

    public bool IsOpen => _world.Uart.HostBaud != 0;

    public void AdvanceTo(long timeMs)
    {
        _world.Events.AdvanceTo(timeMs);
        _world.Uart.Settle();
    }

    /// <summary>Advances until a whole frame has reached the host, but no further than a limit.</summary>
    public void AdvanceToArrival(long limitMs)
    {
        long untilMs;
        do
        {
            untilMs = Math.Min(limitMs, _world.Uart.NextArrivalMs);
        }
        while (_world.Events.RunNext(untilMs));
        AdvanceTo(untilMs);
    }

    /// <summary>Runs an action, such as a fault, at a time of the mesh's clock.</summary>
    public void At(long timeMs, Action action) => _world.Events.At(timeMs, action);

    /// <summary>The node with this name or 64-bit address.</summary>
    public EmulatedNode Node(string nameOrAddress)
    {
        return _world.Nodes.Find(node => node.Name == nameOrAddress || node.Address == nameOrAddress)
            ?? throw new ArgumentException($"The mesh has no node \"{nameOrAddress}\".", nameof(nameOrAddress));
    }

    /// <summary>Switches on a node that is new to the network. It joins once a radio in its range permits that.</summary>
    public EmulatedNode AddNode(NodePlan plan)
    {
        var node = _world.Add(plan);
        node.Pins.RestartSampling();
        _world.Joining.RestartWatchdog(node);
        _world.Joining.Scan(node);
        return node;
    }

    public EmulatedLink Link(EmulatedNode from, EmulatedNode to) => _world.Air.Link(from, to);

    /// <summary>The true mean of what one node hears of another at this moment.</summary>
    public double MeanDbm(EmulatedNode from, EmulatedNode to) => _world.Air.MeanDbm(Link(from, to));

    public bool PermitsJoining(EmulatedNode node) => _world.Membership.PermitsJoining(node);

    /// <summary>Sets the extra loss between two nodes; 0 mends the link.</summary>
    public void Attenuate(EmulatedNode from, EmulatedNode to, double lossDb, bool bothDirections = true)
    {
        var link = Link(from, to);
        link.AttenuationDb = lossDb;
        if (bothDirections)
        {
            link.Reverse.AttenuationDb = lossDb;
        }

        _world.Air.Refresh(from);
    }

    /// <summary>The coordinator stops answering until it is reset.</summary>
    public void HangCoordinator() => _world.Radio.Stop();

    /// <summary>The coordinator restarts, and loses every setting that was not written.</summary>
    public void ResetCoordinator() => _world.Radio.Restart(ModemStatus.HardwareReset);

    /// <summary>
    /// Puts another radio of the same family on the serial line, with the old one's settings unless others are given.
    /// It starts a network of its own, and the nodes stay behind in the old one.
    /// </summary>
    public void ReplaceCoordinator(string address, RadioSettings? settingsFrom = null)
    {
        _world.Radio.Stop();
        _world.Joining.LeaveNodesBehind();
        _world.Readdress(Coordinator, address);
        Coordinator.Settings.CopyFlash(settingsFrom ?? Coordinator.Settings);
        ResetCoordinator();
    }

    /// <summary>The coordinator's reset pin.</summary>
    public void HoldInReset(bool hold)
    {
        if (hold)
        {
            _world.Radio.Stop();
        }
        else if (_heldInReset && !_unplugged)
        {
            ResetCoordinator();
        }

        _heldInReset = hold;
    }

    /// <summary>Pulls out the USB adapter: the line closes and the radio loses power.</summary>
    public void Unplug()
    {
        _unplugged = true;
        _world.Radio.Stop();
        _world.Uart.HostBaud = 0;
    }

    public void PlugIn()
    {
        _unplugged = false;
        ResetCoordinator();
    }

    /// <summary>Puts bytes straight into the host's receive buffer, in the middle of a frame if one is arriving.</summary>
    public void InjectBytes(ReadOnlySpan<byte> bytes) => _world.Uart.Inject(bytes);

    /// <summary>A burst of random bytes on the line.</summary>
    public void InjectNoise(int count) => InjectBytes([.. Enumerable.Range(0, count).Select(_ => (byte)_world.Random.Between(0, 255))]);

    /// <summary>Closes the host's end and loses what it had not read, as the host's own restart does.</summary>
    public void Close()
    {
        var unread = new byte[Options.HostBufferBytes];
        Truth.BytesLostAtHost += _world.Uart.Read(unread, 0, unread.Length);
        _world.Uart.HostBaud = 0;
    }

    public string? Open(int baud)
    {
        if (_unplugged)
        {
            return "the emulated adapter is unplugged";
        }

        _world.Uart.Settle();
        _world.Uart.HostBaud = baud;
        return null;
    }

    public int Read(byte[] buffer, int offset, int count) => IsOpen ? _world.Uart.Read(buffer, offset, count) : 0;

    public void Write(byte[] buffer, int count)
    {
        if (IsOpen)
        {
            _world.Uart.Write(buffer[..count]);
        }
    }

    private void ApplyMeasurement(MeasuredLink measured)
    {
        var link = Link(Node(measured.From), Node(measured.To));
        double modelDbm = Scenario.Model.ExpectedDbm(measured.DistanceM ?? link.From.Position.DistanceM(link.To.Position));
        link.BaseDbm = link.Reverse.BaseDbm = measured.MeanDbm ?? modelDbm;
        link.BusyChance = link.Reverse.BusyChance = measured.TxErrorChance;
        link.MeasuredLqi = measured.Lqi;
        link.Reverse.MeasuredLqi = measured.ReverseLqi;
    }
}
