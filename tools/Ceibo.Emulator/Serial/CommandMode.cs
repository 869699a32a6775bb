using System.Text;

namespace Ceibo.Emulator;

/// <summary>Transparent mode, in which the radio answers nothing but +++ between two silences, and then AT lines.</summary>
internal sealed class CommandMode(World world)
{
    private readonly StringBuilder _line = new();
    private long _lastByteMs = long.MinValue / 2;
    private long _bytes;
    private int _pluses;

    public bool Active { get; private set; }

    private RadioSettings Settings => world.Coordinator.Settings;

    public void Reset()
    {
        Active = false;
        _pluses = 0;
        _line.Clear();
    }

    public void Receive(byte next)
    {
        bool afterSilence = world.NowMs - _lastByteMs >= Settings["GT"];
        _lastByteMs = world.NowMs;
        _bytes++;
        if (Active)
        {
            Type((char)next);
            return;
        }

        _pluses = next != '+' ? 0 : afterSilence ? 1 : _pluses > 0 ? _pluses + 1 : 0;
        if (_pluses == 3)
        {
            AfterSilence(Settings["GT"], () =>
            {
                Reset();
                Active = true;
                Reply("OK");
                AfterSilence(Settings["CT"] * 100, Leave);
            });
        }
    }

    private static byte[]? ParseValue(string command, string text)
    {
        if (command == "NI")
        {
            return Encoding.Latin1.GetBytes(text);
        }

        return text.All(char.IsAsciiHexDigit) ? Convert.FromHexString(text.Length % 2 == 0 ? text : "0" + text) : null;
    }

    private void Type(char next)
    {
        AfterSilence(Settings["CT"] * 100, Leave);
        if (next != '\r')
        {
            _line.Append(next);
            return;
        }

        string line = _line.ToString();
        _line.Clear();
        if (!line.StartsWith("AT", StringComparison.OrdinalIgnoreCase) || line.Length == 3)
        {
            Reply("ERROR");
        }
        else if (line.Length == 2)
        {
            Reply("OK");
        }
        else
        {
            Run(line[2..4].ToUpperInvariant(), line[4..].TrimStart(' '));
        }
    }

    private void Run(string command, string argument)
    {
        var result = ParseValue(command, argument) is { } value
            ? world.Commands.Run(world.Coordinator, command, value)
            : AtResult.Refused(AtResult.BadValue);
        if (result.Status != AtResult.Ok || result.Value.Length == 0)
        {
            Reply(result.Status == AtResult.Ok ? "OK" : "ERROR");
        }
        else
        {
            Reply(
                command == "NI"
                    ? Encoding.Latin1.GetString(result.Value)
                    : Convert.ToHexString(result.Value).TrimStart('0').PadLeft(1, '0'));
        }

        Active &= command != "CN";
        result.Afterwards?.Invoke();
    }

    // Leaving by timeout applies the changes, just as CN does.
    private void Leave()
    {
        if (Active)
        {
            Reset();
            Settings.Apply();
        }
    }

    private void AfterSilence(long silenceMs, Action action)
    {
        long bytes = _bytes;
        world.Events.After(silenceMs, () =>
        {
            if (bytes == _bytes && world.Coordinator.Powered)
            {
                action();
            }
        });
    }

    private void Reply(string text) => world.Uart.Send(Encoding.Latin1.GetBytes(text + "\r"), world.Radio.Baud);
}
