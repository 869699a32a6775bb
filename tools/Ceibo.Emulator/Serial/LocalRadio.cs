namespace Ceibo.Emulator;

/// <summary>The radio on the host's serial line: starting and stopping, local AT commands and node discovery.</summary>
internal sealed class LocalRadio(World world)
{
    private const int BootMs = 150;
    private const int CommandMs = 2;
    private const int DiscoveryRefusedFromUnicasts = 4;

    private readonly Framing _framing = new();
    private readonly CommandMode _commandMode = new(world);
    private readonly HostRequests _requests = new(world);
    private readonly UartSleep _sleep = new(world);
    private long _discoveryEndsMs;
    private bool _startingNetwork;

    /// <summary>Counts stops and starts, so that work begun before one is abandoned.</summary>
    public int Starts { get; private set; }

    public int ApiMode { get; private set; }
    public int Baud { get; private set; }

    private EmulatedNode Node => world.Coordinator;

    public void SettingsApplied(string[] commands)
    {
        ApiMode = (int)Node.Settings["AP"];
        Baud = Node.Settings.Baud;
        _sleep.Wake();
        TakeUpRole();
        if (commands.Contains("AR"))
        {
            world.Routing.RestartManyToOne();
        }
    }

    /// <summary>A coordinator starts another network, and its nodes stay behind in the old one.</summary>
    public void LeaveNetwork()
    {
        if (Node.Joined && Node.Role == NodeRole.Coordinator)
        {
            world.Joining.LeaveNodesBehind();
            world.Host.Modem(ModemStatus.Left);
            After(0, TakeUpRole);
        }
    }

    /// <summary>Stops answering on the line and on the air.</summary>
    public void Stop()
    {
        Starts++;
        Node.Kill();
        world.Uart.DropOutput();
    }

    /// <summary>With no cause, it restarts without a modem status.</summary>
    public void Restart(int? cause)
    {
        Stop();
        After(BootMs, () =>
        {
            _framing.Reset();
            _commandMode.Reset();
            _requests.Reset();
            _discoveryEndsMs = 0;
            _startingNetwork = false;
            Node.Joined &= Node.Role != NodeRole.Coordinator || world.Options.NetworkStartMs == 0;
            Node.Settings.Reset();
            SettingsApplied([]);
            Node.Revive();
            world.Routing.ResetCoordinator();
            world.Routing.RestartManyToOne();
            world.Keys.Schedule();
            if (cause is null)
            {
                return;
            }

            world.Host.Modem(cause.Value);
            if (Node.Joined)
            {
                world.Host.Modem(Node.Role == NodeRole.Coordinator ? ModemStatus.CoordinatorStarted : ModemStatus.Joined);
            }
        });
    }

    public void Receive(byte next)
    {
        if (!Node.Powered || !_sleep.Hears())
        {
            return;
        }

        bool takesFrames = ApiMode != 0 && !_commandMode.Active;
        if (!takesFrames || (world.Options.CommandModeInApiMode && !Node.Family.IsS2))
        {
            _commandMode.Receive(next);
        }

        if (takesFrames && _framing.Push(next, ApiMode == 2) is { } frame)
        {
            world.Truth.AddHostFrame(frame);
            if (frame[0] is ApiFrame.At or ApiFrame.QueuedAt && frame.Length >= 4)
            {
                long heldMs = world.Options.DiscoveryHoldsCommands ? Math.Max(0, _discoveryEndsMs - world.NowMs) : 0;
                After(
                    heldMs + CommandMs,
                    () => RunCommand(frame[1], $"{(char)frame[2]}{(char)frame[3]}", frame[4..], apply: frame[0] == ApiFrame.At));
            }
            else
            {
                _requests.Handle(frame);
            }
        }
    }

    /// <summary>Runs an action later, unless the radio has been stopped by then.</summary>
    public void After(long delayMs, Action action)
    {
        int start = Starts;
        world.Events.After(delayMs, () =>
        {
            if (start == Starts)
            {
                action();
            }
        });
    }

    // A coordinator forms its network. Any other radio on the line has no network to join.
    private void TakeUpRole()
    {
        bool coordinates = Node.Family.IsS2 ? Node.Firmware >> 8 is 0x20 or 0x21 : Node.Settings["CE"] == 1;
        if (coordinates && !(Node.Joined && Node.Role == NodeRole.Coordinator))
        {
            Node.Role = NodeRole.Coordinator;
            if (world.Options.NetworkStartMs == 0)
            {
                StartNetwork();
            }
            else if (!_startingNetwork)
            {
                _startingNetwork = true;
                After(world.Options.NetworkStartMs, StartNetwork);
            }
        }
        else if (!coordinates && Node.Role == NodeRole.Coordinator && !Node.Family.IsS2)
        {
            Node.Role = NodeRole.Router;
            Node.Joined = false;
            world.Air.Refresh(Node);
        }
    }

    private void StartNetwork()
    {
        _startingNetwork = false;
        world.Membership.Enrol(Node);
        world.Host.Modem(ModemStatus.CoordinatorStarted);
    }

    private void RunCommand(int id, string command, byte[] value, bool apply)
    {
        if (command == "ND")
        {
            Discover(id);
            return;
        }

        // The response leaves at the old speed and in the old mode.
        var result = world.Commands.Run(Node, command, value);
        world.Host.AtResponse(id, command, result);
        result.Afterwards?.Invoke();
        if (apply)
        {
            Node.Settings.Apply();
        }
    }

    private void Discover(int id)
    {
        bool busy = _requests.UnderWay >= DiscoveryRefusedFromUnicasts || world.NowMs < _discoveryEndsMs;
        if (busy || !Node.Joined || !world.Routing.TryBroadcast())
        {
            world.Host.AtResponse(id, "ND", AtResult.Refused(AtResult.Error));
            return;
        }

        int windowMs = (int)Node.Settings["NT"] * 100;
        _discoveryEndsMs = world.NowMs + windowMs;
        if ((Node.Settings["NO"] & NodeRecord.IncludeSelfOption) != 0)
        {
            world.Host.AtResponse(id, "ND", new AtResult(AtResult.Ok, NodeRecord.Of(world, Node, NodeRecord.DiscoveryStatus)));
        }

        var flood = new Flood(world, Node, 12, Traffic.Monitoring, setsDb: true);
        foreach (var node in world.Nodes.Skip(1).Where(node => flood.Reached(node, Node)))
        {
            // A sleeping device answers only if it happens to poll its parent in time.
            bool asleep = node.Role == NodeRole.EndDevice && !world.Random.Chance((double)windowMs / node.PollPeriodMs);
            if (!asleep && !world.Random.Chance(world.Options.DiscoveryOmissionChance))
            {
                After(world.Random.Between(50, windowMs * 9 / 10), () => AnswerDiscovery(id, node));
            }
        }

        if (world.Options.DiscoveryClosingFrame)
        {
            After(windowMs, () => world.Host.AtResponse(id, "ND", AtResult.Done()));
        }
    }

    private void AnswerDiscovery(int id, EmulatedNode node)
    {
        byte[] record = NodeRecord.Of(world, node, NodeRecord.DiscoveryStatus);
        Unicast.Inbound(world, node, record.Length, Traffic.Monitoring, () =>
        {
            if (world.NowMs <= _discoveryEndsMs)
            {
                world.Host.AtResponse(id, "ND", new AtResult(AtResult.Ok, record));
            }
        });
    }
}
