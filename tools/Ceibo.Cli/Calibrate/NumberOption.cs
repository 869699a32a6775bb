using System.CommandLine;
using System.Globalization;

namespace Ceibo.Cli.Calibrate;

/// <summary>Numeric options with limits. The default parser would read 1,5 as fifteen and accept NaN.</summary>
internal static class NumberOption
{
    public static Option<double?> Create(string name, string description, double min, double max) => new(name)
    {
        Description = description,
        HelpName = "N",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (Parse(text) is { } value && value >= min && value <= max)
            {
                return value;
            }

            result.AddError($"{name} takes a number from {min} to {max}, with a point for decimals, not '{text}'.");
            return null;
        },
    };

    public static double? Parse(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;
}
