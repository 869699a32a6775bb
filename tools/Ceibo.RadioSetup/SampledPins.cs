using Ceibo.Common;

namespace Ceibo.RadioSetup;

/// <summary>The inputs that a node samples, named as in the gateway's config.</summary>
internal sealed class SampledPins
{
    /// <summary>The reference sensor node: temperature, humidity and motion.</summary>
    public const string Default = "AD0,AD1,DIO4";

    private const int AnalogPins = 4;
    private const int Unused = 0;
    private const int CommissioningButton = 1;
    private const int Analog = 2;
    private const int DigitalInput = 3;
    private const int FactoryPullUps = 0x1FFF;

    // The other pins have jobs of their own: flow control, sleep and the adapter's LEDs.
    private static readonly (int Number, string Command)[] Pins =
    [
        (0, "D0"), (1, "D1"), (2, "D2"), (3, "D3"), (4, "D4"), (11, "P1"), (12, "P2"),
    ];

    private readonly Dictionary<int, int> modes = [];

    public bool IsEmpty => modes.Count == 0;

    public static SampledPins Parse(string list)
    {
        var pins = new SampledPins();
        var names = list.ToUpperInvariant().Split([',', ' ', ';'], StringSplitOptions.RemoveEmptyEntries);
        if (names.Length == 0)
        {
            throw new InputException($"--pins is empty. Give a list such as {Default}, or none.");
        }

        foreach (var name in names is ["NONE"] ? [] : names)
        {
            var (number, command) = Array.Find(
                Pins, pin => name == $"DIO{pin.Number}" || (pin.Number < AnalogPins && name == $"AD{pin.Number}"));
            if (command is null)
            {
                throw new InputException($"--pins cannot take '{name}'. It takes AD0 to AD3, DIO0 to DIO4, DIO11 and DIO12, or none.");
            }

            if (!pins.modes.TryAdd(number, name[0] == 'A' ? Analog : DigitalInput))
            {
                throw new InputException($"--pins uses pin {number} twice. ADn and DIOn are one pin.");
            }
        }

        return pins;
    }

    public IEnumerable<Setting> Settings()
    {
        foreach (var (number, command) in Pins)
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

        // PR counts downwards: its bit 4 is AD0 and its bit 1 is AD3.
        yield return new Setting("PR", FactoryPullUps & ~Mask(Analog, number => AnalogPins - number), "Pull-ups, except on analog inputs");
        yield return new Setting("IC", Mask(DigitalInput, number => number), "Sample at once when a digital input changes");
    }

    private int Mask(int mode, Func<int, int> bitOf) => modes.Where(pin => pin.Value == mode).Sum(pin => 1 << bitOf(pin.Key));
}
