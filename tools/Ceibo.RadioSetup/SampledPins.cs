using Ceibo.Common;

namespace Ceibo.RadioSetup;

/// <summary>The inputs that a node samples, named as in the gateway's config.</summary>
internal sealed class SampledPins
{
    /// <summary>Temperature, humidity and motion, on a node whose thermometer takes the commissioning button's pin.</summary>
    public const string Default = "AD0,AD1,DIO4";

    /// <summary>The reference sensor node: humidity, temperature, its cell and motion, with pin 0 left for the button.</summary>
    public const string Reference = "AD1,AD2,AD3,DIO4";

    // A motion sensor's output is too weak to hold its pin low against a pull-up. A switch on any other pin needs one.
    private const int MotionPin = 4;

    private const int AnalogPins = 4;
    private const int Unused = 0;
    private const int CommissioningButton = 1;
    private const int Analog = 2;
    private const int DigitalInput = 3;
    private const int FactoryPullUps = 0x1FFF;

    // The other pins have jobs of their own: flow control, sleep and the adapter's LEDs.
    private static readonly (int Number, string Command, int PullUpBit)[] Pins =
        [(0, "D0", 4), (1, "D1", 3), (2, "D2", 2), (3, "D3", 1), (4, "D4", 0), (11, "P1", 12), (12, "P2", 10)];

    private readonly Dictionary<int, int> modes = [];
    private int pullUps = FactoryPullUps;

    public bool IsEmpty => modes.Count == 0;

    public static SampledPins Parse(string list)
    {
        var pins = new SampledPins();
        var names = list.ToUpperInvariant().Replace("REFERENCE", Reference).Split([',', ' ', ';'], StringSplitOptions.RemoveEmptyEntries);
        if (names.Length == 0)
        {
            throw new InputException($"--pins is empty. Give a list such as {Default}, or none.");
        }

        foreach (var parts in (names is ["NONE"] ? [] : names).Select(item => item.Split(':', 2)))
        {
            var name = parts[0];
            var (number, command, pullUpBit) = Array.Find(
                Pins, pin => name == $"DIO{pin.Number}" || (pin.Number < AnalogPins && name == $"AD{pin.Number}"));
            if (command is null)
            {
                throw new InputException(
                    $"--pins cannot take '{name}'. It takes AD0 to AD3, DIO0 to DIO4, DIO11 and DIO12, reference, or none.");
            }

            if (!pins.modes.TryAdd(number, name[0] == 'A' ? Analog : DigitalInput))
            {
                throw new InputException($"--pins uses pin {number} twice. ADn and DIOn are one pin.");
            }

            var isPulledUp = parts switch
            {
                [_] => name[0] == 'D' && number != MotionPin,
                [_, "FLOAT"] => false,
                [['D', ..], "PULLUP"] => true,
                _ => throw new InputException($"--pins cannot take '{string.Join(':', parts)}'. A DIO pin may end in :pullup or :float."),
            };
            pins.pullUps &= isPulledUp ? ~0 : ~(1 << pullUpBit);
        }

        return pins;
    }

    public IEnumerable<Setting> Settings()
    {
        foreach (var (number, command, _) in Pins)
        {
            var mode = modes.GetValueOrDefault(number, number == 0 ? CommissioningButton : Unused);
            yield return new Setting(command, mode, mode switch
            {
                Analog => $"AD{number}: analog input",
                DigitalInput => $"DIO{number}: digital input",
                CommissioningButton => "DIO0: commissioning button",
                _ => $"DIO{number}: unused",
            });
        }

        var watched = modes.Where(pin => pin.Value == DigitalInput).Sum(pin => 1 << pin.Key);
        yield return new Setting("PR", pullUps, "Pull-ups, except on inputs that a sensor drives");
        yield return new Setting("IC", watched, "Sample at once when a digital input changes");
    }
}
