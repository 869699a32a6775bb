namespace Ceibo.Emulator;

/// <summary>An XBee 3 that is the trust centre and has no NK of its own changes the network key every RK days.</summary>
internal sealed class KeyRotation(World world)
{
    private const long DayMs = 86_400_000;
    private const int TrustCentreOption = 0x02;

    private readonly HashSet<EmulatedNode> _withOldKey = [];

    /// <summary>Counts the days from the coordinator's start.</summary>
    public void Schedule()
    {
        var settings = world.Coordinator.Settings;
        if (settings["RK"] > 0)
        {
            world.Radio.After(settings["RK"] * DayMs, () =>
            {
                if (settings["EE"] == 1 && (settings["EO"] & TrustCentreOption) != 0 && settings.Bytes("NK").All(part => part == 0))
                {
                    Rotate();
                }

                Schedule();
            });
        }
    }

    /// <summary>A parent holds the new key for no longer than any other packet, so a long sleeper misses it.</summary>
    public void Rotate()
    {
        if (world.Coordinator is { IsUp: true, Role: NodeRole.Coordinator })
        {
            _withOldKey.UnionWith(world.Nodes.Where(node => node.Role == NodeRole.EndDevice && node.PollPeriodMs > Wire.MaxParentBufferMs));
            world.Host.Modem(ModemStatus.KeyUpdated);
        }
    }

    /// <summary>Whether a packet is lost because its sender has the old key. The sender then rejoins to get the new one.</summary>
    public bool Rejects(EmulatedNode sender)
    {
        if (_withOldKey.Count == 0 || !_withOldKey.Remove(sender))
        {
            return false;
        }

        sender.Uplink = null;
        world.Joining.CheckParent(sender);
        return true;
    }
}
