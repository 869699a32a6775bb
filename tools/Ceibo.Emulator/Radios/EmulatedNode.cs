using System.Globalization;
using Ceibo.Propagation;

namespace Ceibo.Emulator;

/// <summary>One radio of the mesh: what a test can do to it, and the state that the network keeps on it.</summary>
internal sealed class EmulatedNode
{
    private const int FullWakeOption = 0x02;
    private const int ExtendedSleepOption = 0x04;

    // How far each PL lies below the highest, on a Series 2 with boost.
    private static readonly int[] PowerCutsDb = [10, 6, 4, 2, 0];

    private readonly World _world;
    private int _flood;

    public EmulatedNode(World world, NodePlan plan, int index)
    {
        _world = world;
        Index = index;
        Name = plan.Name;
        Address = plan.Address;
        Role = plan.Role;
        Position = plan.Position;
        Family = plan.Family ?? world.Scenario.Family;
        Firmware = plan.Firmware ?? Provisioning.Firmware(Family, Role);
        Settings = new RadioSettings(Family, Firmware);
        Pins = new NodePins(world, this);
        if (plan.SettingsFrom is { } bench)
        {
            Settings.CopyFlash(bench);
        }
        else if (!plan.FactoryFresh)
        {
            Provisioning.Apply(this, world);
        }

        Settings.Applied += OnApplied;
        Settings.Changed += OnChanged;
    }

    public int Index { get; }
    public string Name { get; }

    /// <summary>The 64-bit address as it stands in topics.</summary>
    public string Address
    {
        get;
        set => (field, Address64) = (value, ulong.Parse(value, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
    }

    public ulong Address64 { get; private set; }
    public int Address16 { get; set; } = Wire.UnknownAddress16;
    public NodeRole Role { get; set; }
    public RadioFamily Family { get; }
    public int Firmware { get; }
    public GeoPoint Position { get; private set; }
    public RadioSettings Settings { get; }
    public NodePins Pins { get; }
    public bool Powered { get; private set; } = true;
    public bool Joined { get; set; }
    public bool IsUp => Powered && Joined;

    /// <summary>The links on which this radio transmits.</summary>
    public List<EmulatedLink> Links { get; } = [];

    /// <summary>The link that takes this node's traffic towards the coordinator, or null when it has no route.</summary>
    public EmulatedLink? Uplink { get; set; }
    public EmulatedNode? Parent => Role == NodeRole.EndDevice ? Uplink?.To : null;

    /// <summary>Whether it has heard a many-to-one request, without which it sends no route records.</summary>
    public bool KnowsConcentrator { get; set; }
    public bool RouteRecordDue { get; set; }

    /// <summary>The DB register, with the truth about where its value came from.</summary>
    public DbRegister Db { get; set; }

    /// <summary>How far below full power it transmits.</summary>
    public int PowerCutDb => PowerCutsDb[Settings["PL"]];

    /// <summary>When a sleeping device's ST timer last started.</summary>
    public long WokeMs { get; set; }
    public bool SleepsThroughAllPeriods => (Settings["SO"] & ExtendedSleepOption) != 0;

    /// <summary>A sleeping device's time between samples.</summary>
    public long SleepMs => (Settings["SP"] * 10 * Settings["SN"]) + StaysAwakeMs;

    /// <summary>A sleeping device's time between polls of its parent. In extended sleep it polls only when it samples.</summary>
    public long PollPeriodMs => SleepsThroughAllPeriods ? SleepMs : (Settings["SP"] * 10) + StaysAwakeMs;
    public long StaysAwakeMs => (Settings["SO"] & FullWakeOption) != 0 ? Settings["ST"] : 0;
    public int UnfragmentedBytes => Settings["EE"] == 1 ? Wire.MaxEncryptedBytes : Wire.MaxPlainBytes;

    /// <summary>Cuts the power. Its neighbours notice only as their tables age.</summary>
    public void Kill()
    {
        Powered = false;
        _world.Air.Refresh(this);
    }

    /// <summary>Restores the power. The radio keeps its place in the network, but neither routes nor unwritten settings.</summary>
    public void Revive()
    {
        Powered = true;
        Settings.Reset();
        Db = default;
        KnowsConcentrator = false;
        Uplink = Role == NodeRole.EndDevice ? Uplink : null;
        _world.Air.Refresh(this);
        Pins.RestartSampling();
        _world.Membership.PoweredUp(this);
    }

    public void MoveTo(GeoPoint position)
    {
        Position = position;
        _world.Air.Place(this);
    }

    /// <summary>Joins again with a new 16-bit address, and announces it.</summary>
    public void Rejoin() => _world.Membership.Admit(this);

    /// <summary>Leaves the network, as after NR0, and scans for one that is open.</summary>
    public void Leave() => _world.Joining.Leave(this);

    /// <summary>One press, or CB1. It acts whatever D0 is, so that a test needs no other wiring.</summary>
    public void PressCommissioningButton() => _world.Membership.Identify(this, NodeRecord.ButtonEvent);

    /// <summary>Sends bytes as if they had come in on the node's own UART.</summary>
    public void SendSerial(byte[] data) => Send(Cluster.Data, data, Traffic.Application);

    /// <summary>Sends a sample every few milliseconds, as a misconfigured node does. An interval of 0 stops it.</summary>
    public void Flood(long intervalMs)
    {
        int flood = ++_flood;
        Tick();

        void Tick()
        {
            if (flood == _flood && intervalMs > 0)
            {
                Pins.SendSample();
                _world.Events.After(intervalMs, Tick);
            }
        }
    }

    /// <summary>Sends a packet to the coordinator's host, and reports when its frame will have crossed the UART.</summary>
    public void Send(int cluster, byte[] payload, Traffic traffic, Action<long>? onUart = null)
    {
        Unicast.Inbound(_world, this, payload.Length, traffic, () =>
        {
            if (_world.Host.Received(this, cluster, payload) is { } uartMs)
            {
                onUart?.Invoke(uartMs);
            }
        });
    }

    public override string ToString() => Name;

    private void OnChanged(string[] commands)
    {
        if (commands.Any(command => command is "IR" or "SP" or "SN" or "ST"))
        {
            Pins.FollowSettings();
        }

        _world.Joining.SettingsChanged(this, commands);
        if (commands.Contains("NK") && this == _world.Coordinator)
        {
            _world.Keys.Rotate();
        }

        // Changing C8 writes every setting and restarts the radio, with no modem status.
        if (commands.Contains("C8"))
        {
            Settings.Write();
            _world.Events.After(AtCommands.SoftwareResetDelayMs, () => _world.Commands.Restart(this, cause: null));
        }
    }

    private void OnApplied(string[] commands)
    {
        if (commands.Any(command => command is "IR" or "SP" or "SN" or "ST" or "SO" || char.IsAsciiDigit(command[1])))
        {
            Pins.RestartSampling();
        }

        if (commands.Contains("PL"))
        {
            _world.Air.Refresh(this);
        }

        if (commands.Contains("NW"))
        {
            _world.Joining.RestartWatchdog(this);
        }

        if (commands.Contains("NJ"))
        {
            _world.Membership.RestartWindow(this);
        }

        if (this == _world.Coordinator)
        {
            _world.Radio.SettingsApplied(commands);
        }
    }
}
