using System.CommandLine;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Survey.Models;

namespace Ceibo.Cli.Calibrate;

/// <summary>The options that describe the radios and the site of a survey.</summary>
internal sealed class RadioOptions
{
    private static readonly SurveyRadio Defaults = new();

    private readonly Option<double?> frequency = NumberOption.Create(
        "--frequency-mhz", $"Carrier frequency. Default: the config's, else {Defaults.FrequencyMhz}.", 30, 100_000);

    private readonly Option<double?> power = NumberOption.Create(
        "--tx-dbm", $"Transmit power. Default: the config's, else {Defaults.TxDbm}.", -30, 40);
    private readonly Option<double?> txGain = NumberOption.Create(
        "--tx-gain-dbi", $"Transmit antenna gain. Default: {Defaults.TxGainDbi}.", -30, 60);
    private readonly Option<double?> rxGain = NumberOption.Create(
        "--rx-gain-dbi", $"Receive antenna gain. Default: {Defaults.RxGainDbi}.", -30, 60);

    private readonly Option<double?> sensitivity = NumberOption.Create(
        "--sensitivity-dbm", $"Weakest power that the radio receives. Default: the config's, else {Defaults.SensitivityDbm}.", -150, -30);

    private readonly Option<double?> buildingLoss = NumberOption.Create(
        "--building-loss-db", "Lb of the Lee microcell model. Default: 0.", 0, 100);

    private readonly Option<double?> foliage = NumberOption.Create(
        "--foliage-db-per-m", $"Specific attenuation γ of ITU-R P.833. Default: {Defaults.FoliageDbPerM}.", 0, 20);

    private readonly Option<string> stand = new("--stand")
    {
        Description = "For P.833 above 3 GHz: each antenna's distance to the stand in metres, each beamwidth in degrees, and the stand's "
            + "width. Default: 0,0,78,78,50.",
        HelpName = "DT,DR,BT,BR,WIDTH",
    };

    public IEnumerable<Option> All => [frequency, power, txGain, rxGain, sensitivity, buildingLoss, foliage, stand];

    /// <param name="configured">The config that is being updated, if any.</param>
    public SurveyRadio Read(ParseResult parsed, JsonObject? configured) => new()
    {
        FrequencyMhz = parsed.GetValue(frequency) ?? Configured(configured, "model", "frequency_mhz", above: 0) ?? Defaults.FrequencyMhz,
        TxDbm = parsed.GetValue(power) ?? Configured(configured, "model", "tx_dbm", above: double.MinValue) ?? Defaults.TxDbm,
        TxGainDbi = parsed.GetValue(txGain) ?? Defaults.TxGainDbi,
        RxGainDbi = parsed.GetValue(rxGain) ?? Defaults.RxGainDbi,
        SensitivityDbm = ChosenSensitivityDbm(parsed, configured) ?? Defaults.SensitivityDbm,
        BuildingLossDb = parsed.GetValue(buildingLoss) ?? Defaults.BuildingLossDb,
        FoliageDbPerM = parsed.GetValue(foliage) ?? Defaults.FoliageDbPerM,
        Stand = parsed.GetValue(stand) is { } text ? ParseStand(text) : Defaults.Stand,
    };

    public double? ChosenSensitivityDbm(ParseResult parsed, JsonObject? configured) =>
        parsed.GetValue(sensitivity) ?? Configured(configured, "radio", "sensitivity_dbm", above: double.MinValue);

    private static double? Configured(JsonObject? config, string section, string key, double above)
    {
        if ((config?[section] as JsonObject)?[key] is not { } node)
        {
            return null;
        }

        return node is JsonValue value && value.TryGetValue(out double number) && double.IsFinite(number) && number > above
            ? number
            : throw new InputException(
                $"The config's {section}.{key} is {node.ToJsonString()}, which is not a usable number. Correct it or remove it.");
    }

    private static Stand ParseStand(string text) =>
        text.Split(',').Select(NumberOption.Parse).ToArray() is [>= 0 and var txGapM, >= 0 and var rxGapM, > 0 and < 90 and var txBeam, > 0
            and < 90 and var rxBeam, > 0 and var widthM]
            ? new Stand(txGapM, rxGapM, txBeam, rxBeam, widthM)
            : throw new InputException(
                $"--stand takes two distances, two beamwidths under 90° and a width, such as 10,10,30,30,50; not '{text}'.");
}
