using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Hardware;

/// <summary>People solder from these pages, so they are held to the code.</summary>
[TestClass]
public partial class HardwareDocsTests
{
    [TestMethod]
    public void The_pin_table_gives_the_firmwares_defaults()
    {
        CollectionAssert.AreEquivalent(ByKey(new PinConfig()), PinTable());
    }

    [TestMethod]
    public void The_wiring_diagram_shows_those_pins_and_no_others()
    {
        var drawn = DrawnPin().Matches(Repository.Read("hardware/wiring.svg")).Select(match => Number(match.Groups[1]));

        CollectionAssert.AreEquivalent(ByKey(new PinConfig()).Values, drawn.ToArray());
    }

    [TestMethod]
    public void No_default_is_a_flash_psram_strapping_console_or_input_only_pin()
    {
        int[] unfit = [6, 7, 8, 9, 10, 11, 16, 17, 0, 2, 5, 12, 15, 1, 3, 34, 35, 36, 37, 38, 39];

        Assert.IsEmpty(ByKey(new PinConfig()).Values.Intersect(unfit));
    }

    [TestMethod]
    public void Each_key_in_the_pin_table_moves_its_pin()
    {
        var moved = PinTable().Keys.Zip([4, 13, 14, 18, 19, 21]).ToDictionary();

        var config = Read($"\"pins\": {JsonSerializer.Serialize(moved)}");

        CollectionAssert.AreEquivalent(moved, ByKey(config.Pins));
    }

    [TestMethod]
    [DataRow("temperature", 750, 25)]
    [DataRow("humidity", 227.25, 0)]
    [DataRow("humidity", 1181.25, 100)]
    public void The_sensor_nodes_config_turns_its_millivolts_into_the_right_values(string name, double millivolts, double expected)
    {
        var node = Repository.Read("hardware/sensor-node.md").Split("```json")[1].Split("```")[0];

        var sensor = Read($"\"nodes\": [{node}]").Nodes.Single().Sensors.Single(sensor => sensor.Name == name);

        Assert.AreEqual(expected, (millivolts * sensor.Scale) + sensor.Offset, 0.01);
    }

    private static GatewayConfig Read(string members) =>
        ConfigReader.Read(
            Encoding.UTF8.GetBytes($$"""{ "gateway": "hill", "broker": { "host": "broker" }, {{members}} }"""));

    private static Dictionary<string, int> ByKey(PinConfig pins) => typeof(PinConfig).GetFields()
        .Where(field => !field.IsStatic && field.FieldType == typeof(int))
        .ToDictionary(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Name), field => (int)field.GetValue(pins)!);

    private static Dictionary<string, int> PinTable() =>
        PinRow().Matches(Repository.Read("hardware/README.md")).ToDictionary(row => row.Groups[1].Value, row => Number(row.Groups[2]));

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^\| `pins\.(\w+)` \| (\d+) \|", RegexOptions.Multiline)]
    private static partial Regex PinRow();

    [GeneratedRegex(@">GPIO (\d+)<")]
    private static partial Regex DrawnPin();
}
