namespace Ceibo.Emulator;

/// <summary>One numeric setting: its size in a response, its factory value and the values it accepts.</summary>
internal sealed record AtRegister(int Bytes, ulong Factory, ulong Min, ulong Max, ulong[]? Refused = null)
{
    public bool Accepts(ulong value) => value >= Min && value <= Max && Refused?.Contains(value) != true;
}

/// <summary>The settings that each family and firmware image has. Any other command is refused, as a radio refuses it.</summary>
internal static class AtRegisters
{
    public static Dictionary<string, AtRegister> For(RadioFamily family, int firmware)
    {
        var table = Common();
        if (family.IsS2)
        {
            AddSeries2(table, firmware);
            return table;
        }

        table["AP"] = new(1, 0, 0, 2);
        table["AO"] = new(1, 0, 0, family.IsXBee3 ? 0xFFu : 3);
        table["CE"] = new(1, 0, 0, 1);
        table["SM"] = new(1, 0, 0, 5, [2, 3]);
        table["DO"] = new(1, family.IsXBee3 ? 0x40u : 0, 0, 0xFF);
        table["NO"] = new(1, 0, 0, 7);
        table["D8"] = new(1, 1, 0, 5, [2]);
        table["D9"] = new(1, 1, 0, 5, [2]);
        if (family.IsXBee3)
        {
            AddLateXBee3(table, firmware);
            table.Remove("PM");
            table["AV"] = new(1, 0, 0, 2);
            table["ET"] = new(1, 2, 0, 14);
            table["EO"] = new(1, 2, 0, 0xFF);
            table["NJ"] = new(1, 0xFE, 0, 0xFF);
            table["BD"] = new(4, 3, 0, 10);
        }

        return table;
    }

    private static Dictionary<string, AtRegister> Common()
    {
        var table = new Dictionary<string, AtRegister>
        {
            ["ID"] = new(8, 0, 0, ulong.MaxValue),
            ["SC"] = new(2, 0x7FFF, 1, 0xFFFF),
            ["ZS"] = new(1, 0, 0, 2),
            ["NJ"] = new(1, 0xFF, 0, 0xFF),
            ["NW"] = new(2, 0, 0, 0x64FF),
            ["JV"] = new(1, 0, 0, 1),
            ["JN"] = new(1, 0, 0, 1),
            ["DH"] = new(4, 0, 0, uint.MaxValue),
            ["DL"] = new(4, 0, 0, uint.MaxValue),
            ["NH"] = new(1, 30, 0, 0xFF),
            ["BH"] = new(1, 0, 0, 30),
            ["AR"] = new(1, 0xFF, 0, 0xFF),
            ["DD"] = new(4, 0x30000, 0, uint.MaxValue),
            ["NT"] = new(2, 0x3C, 0x20, 0xFF),
            ["NO"] = new(1, 0, 0, 3),
            ["PL"] = new(1, 4, 0, 4),
            ["PM"] = new(1, 1, 0, 1),
            ["EE"] = new(1, 0, 0, 1),
            ["EO"] = new(1, 0, 0, 0xFF),
            ["BD"] = new(4, 3, 0, 7),
            ["NB"] = new(1, 0, 0, 3),
            ["SB"] = new(1, 0, 0, 1),
            ["GT"] = new(2, 1000, 1, 0xCE4),
            ["CT"] = new(2, 100, 2, 0x28F),
            ["SP"] = new(2, 0x20, 0x20, 0xAF0),
            ["SN"] = new(2, 1, 1, 0xFFFF),
            ["ST"] = new(2, 5000, 1, 0xFFFE),
            ["SO"] = new(1, 0, 0, 0xFF),
            ["WH"] = new(2, 0, 0, 0xFFFF),
            ["IR"] = new(2, 0, 0, 0xFFFF, [.. Enumerable.Range(1, 0x31).Select(ms => (ulong)ms)]),
            ["IC"] = new(2, 0, 0, 0xFFFF),
            ["V+"] = new(2, 0, 0, 0xFFFF),
            ["PR"] = new(2, 0x1FFF, 0, 0x7FFF),
            ["D0"] = new(1, 1, 0, 5),
            ["D5"] = new(1, 1, 0, 5, [2]),
            ["D7"] = new(1, 1, 0, 7, [2]),
            ["P0"] = new(1, 1, 0, 5, [2]),
        };
        foreach (string analog in new[] { "D1", "D2", "D3" })
        {
            table[analog] = new(1, 0, 0, 5, [1]);
        }

        foreach (string digital in new[] { "D4", "D6", "P1", "P2" })
        {
            table[digital] = new(1, 0, 0, 5, [2]);
        }

        return table;
    }

    // Earlier firmware has neither.
    private static void AddLateXBee3(Dictionary<string, AtRegister> table, int firmware)
    {
        if (firmware >= 0x1009)
        {
            table["C8"] = new(1, 0, 0, 0x10, [.. Enumerable.Range(1, 0x0F).Select(bits => (ulong)bits)]);
            table["RK"] = new(1, 22, 0, 22);
        }
    }

    private static void AddSeries2(Dictionary<string, AtRegister> table, int firmware)
    {
        table["DO"] = new(1, 1, 0, 0xFF);
        if ((firmware & 0x0100) != 0)
        {
            table["AP"] = new(1, 1, 1, 2);
            table["AO"] = new(1, 0, 0, 3, [2]);
        }

        string[] absent;
        switch (firmware & 0xFE00)
        {
            case 0x2000:
                absent = ["JV", "JN", "NW", "ST", "SO", "WH"];
                break;
            case 0x2800:
                table["SM"] = new(1, 4, 1, 5, [2, 3]);
                absent = ["JV", "NW", "AR"];
                break;
            default:
                table["SM"] = new(1, 0, 0, 5, [1, 2, 3]);
                absent = [];
                break;
        }

        foreach (string command in absent)
        {
            table.Remove(command);
        }
    }
}
