using System.Text;

namespace Ceibo.Emulator;

/// <summary>A radio's settings in their three states: set, applied (AC) and written (WR). A reset keeps only the last.</summary>
internal sealed class RadioSettings
{
    private const int MaxNameLength = 20;
    private const int KeyBytes = 16;
    private const int CharacterRange = 'Z' - '+' + 1;

    private static readonly int[] Bauds = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600];

    private readonly Dictionary<string, AtRegister> _registers;

    // Every packet reads several settings, so the applied values are also kept as numbers, by the command's two characters.
    private readonly long[] _numbers = new long[CharacterRange * CharacterRange];
    private Dictionary<string, byte[]> _set = [];
    private Dictionary<string, byte[]> _applied = [];
    private Dictionary<string, byte[]> _written = [];
    private readonly HashSet<string> _touched = [];

    public RadioSettings(RadioFamily family, int firmware)
    {
        _registers = AtRegisters.For(family, firmware);
        RestoreFactory();
        Write();
        Reset();
    }

    /// <summary>Raised once settings take effect, with the commands that were set since the last time.</summary>
    public event Action<string[]>? Applied;

    /// <summary>
    /// Raised before <see cref="Applied"/>, with those of the commands whose values differ. <see cref="Preset(string, long)"/> does not
    /// raise it.
    /// </summary>
    public event Action<string[]>? Changed;

    /// <summary>How often the flash has been written by WR.</summary>
    public int Writes { get; private set; }

    /// <summary>Settings that take no new value, as on firmware too old for them.</summary>
    public HashSet<string> Refused { get; } = [];

    public int Baud => Bauds[this["BD"]];

    /// <summary>The value in effect, or 0 when the radio has no such setting.</summary>
    public long this[string command] => _numbers[Slot(command)];

    public bool Has(string command) => _set.ContainsKey(command);

    /// <summary>The bytes in effect, the write-only keys included.</summary>
    public byte[] Bytes(string command) => _applied[command];

    /// <summary>The value that survives a reset.</summary>
    public byte[] WrittenBytes(string command) => _written[command];

    /// <summary>Sets, applies and writes one value, as if it had been done on the bench.</summary>
    public void Preset(string command, long value) => Preset(command, new ByteWriter().Big((ulong)value, 8).ToArray());

    public void Preset(string command, byte[] value)
    {
        if (!Has(command) || !TrySet(command, value))
        {
            throw new ArgumentException($"This radio does not take {command} = {Convert.ToHexString(value)}.", nameof(command));
        }

        _applied[command] = _written[command] = _set[command];
        _numbers[Slot(command)] = (long)ByteWriter.ToNumber(_set[command]);
        _touched.Remove(command);
        Applied?.Invoke([command]);
    }

    /// <summary>What a query returns: the value last set, applied or not. Keys cannot be read.</summary>
    public byte[] Query(string command) => command is "KY" or "NK" ? [] : _set[command];

    public bool TrySet(string command, byte[] value)
    {
        byte[]? stored = command switch
        {
            "NI" => value.Length <= MaxNameLength ? value : null,
            "KY" or "NK" => value.Length <= KeyBytes ? [.. new byte[KeyBytes - value.Length], .. value] : null,
            _ => Fit(_registers[command], value),
        };
        if (stored is null || Refused.Contains(command) || WouldBeSleepingCoordinator(command, stored))
        {
            return false;
        }

        _set[command] = stored;
        _touched.Add(command);
        return true;
    }

    public void Apply()
    {
        if (_touched.Count > 0)
        {
            string[] touched = [.. _touched];
            string[] changed = Array.FindAll(touched, command => !_set[command].SequenceEqual(_applied[command]));
            _touched.Clear();
            TakeEffect();
            Changed?.Invoke(changed);
            Applied?.Invoke(touched);
        }
    }

    public void Write()
    {
        Writes += _written.Count > 0 ? 1 : 0;
        _written = new(_set);
    }

    public void CopyFlash(RadioSettings other)
    {
        _written = new(other._written);
        Reset();
    }

    public void Reset()
    {
        _set = new(_written);
        TakeEffect();
        _touched.Clear();
    }

    public void RestoreFactory()
    {
        foreach (var (command, register) in _registers)
        {
            _set[command] = new ByteWriter().Big(register.Factory, register.Bytes).ToArray();
        }

        _set["NI"] = Encoding.ASCII.GetBytes(" ");
        _set["KY"] = _set["NK"] = new byte[KeyBytes];
        _touched.UnionWith(_set.Keys);
    }

    private static int Slot(string command) => ((command[0] - '+') * CharacterRange) + command[1] - '+';

    private void TakeEffect()
    {
        _applied = new(_set);
        foreach (var (command, value) in _applied)
        {
            _numbers[Slot(command)] = (long)ByteWriter.ToNumber(value);
        }
    }

    private bool WouldBeSleepingCoordinator(string command, byte[] value)
    {
        string? other = command switch { "CE" => "SM", "SM" => "CE", _ => null };
        return other is not null && value[0] != 0 && _set.TryGetValue(other, out var current) && current[0] != 0;
    }

    private static byte[]? Fit(AtRegister register, byte[] value)
    {
        ulong number = ByteWriter.ToNumber(value);
        return value.Length <= sizeof(ulong) && register.Accepts(number) ? new ByteWriter().Big(number, register.Bytes).ToArray() : null;
    }
}
