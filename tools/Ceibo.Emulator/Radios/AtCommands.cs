namespace Ceibo.Emulator;

/// <summary>A command's outcome. <paramref name="Afterwards"/> runs once the response has left, as a reset must.</summary>
internal readonly record struct AtResult(int Status, byte[] Value, Action? Afterwards = null)
{
    public const int Ok = 0;
    public const int Error = 1;
    public const int BadCommand = 2;
    public const int BadValue = 3;
    public const int Unreachable = 4;

    public static AtResult Done(Action? afterwards = null) => new(Ok, [], afterwards);

    public static AtResult Refused(int status) => new(status, []);

    public static AtResult Number(long value, int bytes) => new(Ok, new ByteWriter().Big((ulong)value, bytes).ToArray());
}

/// <summary>Runs an AT command on any radio, whether it came in a frame, over the air or in command mode.</summary>
internal sealed class AtCommands(World world)
{
    /// <summary>A radio that is told to leave answers first.</summary>
    public const int LeaveDelayMs = 500;
    public const int SoftwareResetDelayMs = 100;

    private const int ShortPanId = 0x3A7C;
    private const int NoNetworkFound = 0x21;
    private const int Starting = 0xFF;

    public AtResult Run(EmulatedNode node, string command, byte[] value)
    {
        var settings = node.Settings;
        if (settings.Has(command))
        {
            if (value.Length == 0)
            {
                return new AtResult(AtResult.Ok, settings.Query(command));
            }

            return settings.TrySet(command, value) ? AtResult.Done() : AtResult.Refused(AtResult.BadValue);
        }

        if (ReadOnly(node, command) is { } reading)
        {
            return value.Length == 0 ? reading : AtResult.Refused(AtResult.BadValue);
        }

        switch (command)
        {
            case "AC" or "CN":
                return AtResult.Done(settings.Apply);
            case "WR":
                settings.Write();
                return AtResult.Done();
            case "RE":
                settings.RestoreFactory();
                return AtResult.Done();
            case "FR":
                return AtResult.Done(() => world.Events.After(SoftwareResetDelayMs, () => Restart(node, ModemStatus.WatchdogReset)));
            case "NR":
                return ByteWriter.ToNumber(value) switch
                {
                    0 => AfterAnswering(node.Leave),
                    1 => AfterAnswering(() => world.Joining.ResetNetwork(node)),
                    _ => AtResult.Refused(AtResult.BadValue),
                };
            case "CB":
                return Commission(node, (int)ByteWriter.ToNumber(value));
            case "IS":
                return node.Pins.Sample() is { } sample ? new AtResult(AtResult.Ok, sample.Payload) : AtResult.Refused(AtResult.Error);
            default:
                return AtResult.Refused(AtResult.BadCommand);
        }
    }

    public void Restart(EmulatedNode node, int? cause)
    {
        if (node == world.Coordinator)
        {
            world.Radio.Restart(cause);
            return;
        }

        node.Kill();
        node.Revive();
    }

    private AtResult? ReadOnly(EmulatedNode node, string command) => command switch
    {
        "DB" => AtResult.Number(-world.Air.ReadDb(node), 1),
        "VR" => AtResult.Number(node.Firmware, 2),
        "HV" => AtResult.Number(node.Family.HardwareVersion, 2),
        "SH" => AtResult.Number((long)(node.Address64 >> 32), 4),
        "SL" => AtResult.Number((long)(node.Address64 & uint.MaxValue), 4),
        "MY" => AtResult.Number(node.Joined ? node.Address16 : Wire.UnknownAddress16, 2),
        "MP" => AtResult.Number(node.Parent?.Address16 ?? Wire.UnknownAddress16, 2),
        "AI" => AtResult.Number(node.Joined ? 0 : node.Role == NodeRole.Coordinator ? Starting : NoNetworkFound, 1),
        "CH" => AtResult.Number(node.Joined ? world.Membership.Channel : 0, 1),
        "OI" => AtResult.Number(node.Joined ? ShortPanId : 0xFFFF, 2),
        "OP" => AtResult.Number(node.Joined ? (long)world.Membership.ExtendedPanId : 0, 8),
        "NP" => AtResult.Number(node.Family.IsS2 ? node.UnfragmentedBytes : Wire.MaxFragmentedBytes, 2),
        "%V" => AtResult.Number(node.Pins.SupplyReading, 2),
        _ => null,
    };

    private AtResult Commission(EmulatedNode node, int presses) => presses switch
    {
        1 => AtResult.Done(node.PressCommissioningButton),
        2 => AtResult.Done(() => world.Membership.OpenByButton(node)),
        4 => AfterAnswering(() => ResetToFactory(node)),
        _ => AtResult.Refused(AtResult.BadValue),
    };

    private AtResult AfterAnswering(Action action) => AtResult.Done(() => world.Events.After(LeaveDelayMs, action));

    private void ResetToFactory(EmulatedNode node)
    {
        world.Joining.Leave(node);
        node.Settings.RestoreFactory();
        node.Settings.Apply();
    }
}
