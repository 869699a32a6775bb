using System.Text;
using Ceibo.Config;
using Ceibo.Json;

namespace Ceibo.Tests.Config;

/// <summary>Mistakes that leave a config valid. JSON is written with ' for ".</summary>
[TestClass]
public sealed class ConfigWarningTests
{
    private const string Site = """
        {
          'gateway': 'g', 'broker': { 'host': 'h' }, 'utc_offset': '-05:00',
          'coordinator': { 'name': 'Tower', 'lat': -2.1522, 'lon': -79.9763 },
          'sensors': [ { 'pin': 'AD0', 'preset': 'tmp36' }, { 'pin': 'AD1', 'preset': 'voltage', 'name': 'battery', 'divider': 4 } ],
          'nodes': [
            { 'address': '0013A20000000001', 'name': 'Ridge', 'lat': -2.1518, 'lon': -79.9761 },
            { 'address': '0013A20000000002', 'name': 'Creek', 'lat': -2.1520, 'lon': -79.9767 },
            { 'address': '0013A20000000003', 'name': 'Clearing', 'lat': -2.1516, 'lon': -79.9765 }
          ],
          'rules': [
            { 'name': 'fire', 'sensor': 'temperature', 'above': 55, 'except': ['clearing'] },
            { 'name': 'fire', 'sensor': 'temperature', 'above': 65, 'nodes': ['0013A20000000003'] },
            { 'name': 'flat', 'sensor': 'battery', 'below': 3.5, 'between': ['18:00', '6:00'] }
          ]
        }
        """;

    [TestMethod]
    public void A_sound_config_and_the_examples_have_no_warning()
    {
        Assert.IsEmpty(WarningsOf(Site));
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "examples"), "*.json"))
        {
            Assert.IsEmpty(Warnings.Of(ConfigReader.Read(File.ReadAllBytes(path))).ToArray(), path);
        }
    }

    [TestMethod]
    [DataRow(
        "'Creek',", "'Creek', 'sensors': [{'pin':'AD1','name':'battery'}],", "fire covers 2 of 3 nodes: its sensors are not on Creek.")]
    [DataRow("'below': 3.5", "'below': 3.5, 'node': '0013A20000000010'", "flat is for 0013A20000000010, which is not among")]
    [DataRow("['clearing']", "['clearing', 'Crek']", "fire leaves out \"Crek\", which is neither an address nor the name")]
    [DataRow("['0013A20000000003']", "[]", "fire cannot fire, since it is for no node")]
    [DataRow("'below': 3.5", "'below': 3500", "flat is always true, below 3500 V: on a 1200 mV input, battery reads only from 0 to 4.8.")]
    [DataRow(", 'divider': 4", "", "flat is always true, below 3.5 V: on a 1200 mV input, battery reads only from 0 to 1.2.")]
    [DataRow("'sensor': 'battery'", "'sensor': 'supply_mv'", "flat cannot fire: supply_mv reads only from 2000 to 3600.")]
    [DataRow("'below': 3.5", "'below': 3.5, 'hysteresis': 100", "flat can never clear")]
    [DataRow("'above': 65", "'above': 80", "fire cannot fire at 80 °C: on a 1200 mV input, temperature reads only from -50 to 70, so it")]
    [DataRow(", 'utc_offset': '-05:00'", "", "The hours of the rule flat are taken as UTC")]
    [DataRow("'Creek'", "'ridge'", "same name, \"ridge\": 0013A20000000001 and 0013A20000000002")]
    [DataRow("'Creek'", "'Tower'", "the coordinator and 0013A20000000002")]
    [DataRow("'lat': -2.1520, 'lon': -79.9767", "'lat': -79.9767, 'lon': -2.1520", "Are its lat and lon swapped?")]
    [DataRow("-2.1520", "2.1520", "Creek is 476 km from the rest of the site. Check the minus sign of its lat.")]
    [DataRow("-79.9767", "79.9767", "Check the minus sign of its lon.")]
    [DataRow("-2.1522", "2.1522", "Tower is 476 km from the rest of the site.")]
    [DataRow("-79.9767", "-78.9767", "Creek is 111 km from the rest of the site. Check its coordinates.")]
    [DataRow("'lon': -", "'lon': ", "utc_offset does not suit the site's longitude, 79.98.")]
    [DataRow("'-05:00'", "'05:00'", "Has one of them lost its minus sign?")]
    public void One_mistake_gets_one_warning(string right, string wrong, string expected)
    {
        string config = Site.Replace(right, wrong, StringComparison.Ordinal);

        Assert.Contains(expected, Assert.ContainsSingle(WarningsOf(config)));
    }

    [TestMethod]
    public void Coordinates_that_are_swapped_everywhere_put_the_site_at_a_pole()
    {
        string swapped = Site.Replace("'lat'", "'x'").Replace("'lon'", "'lat'").Replace("'x'", "'lon'");

        Assert.Contains("near a pole. Are lat and lon swapped?", Assert.ContainsSingle(WarningsOf(swapped)));
    }

    [TestMethod]
    [DataRow("Creek", 2, "Brook", "['clearing']", "['0013A20000000003']")]
    [DataRow("Clearing", 3, "Glade", "['Glade']", "['0013A20000000003']")]
    [DataRow("Clearing", 9, "Clearing", "['Clearing']", "['0013A20000000009']")]
    [DataRow("Clearing", 0, null, "['0013A20000000003']", "['0013A20000000003']")]
    public void Rules_follow_a_node_that_is_renamed_replaced_or_removed(
        string name, int serial, string? newName, string except, string nodes)
    {
        const long Batch = 0x0013A20000000000;
        var rules = JsonGuard.Check(Bytes(Site), 9999).Member("rules");

        var followed = RuleReferences.Follow(rules, Batch + (name == "Creek" ? 2 : 3), name, serial == 0 ? 0 : Batch + serial, newName);

        string expected = rules.ToString().Replace('"', '\'').Replace("'nodes':['0013A20000000003']", $"'nodes':{nodes}")
            .Replace("['clearing']", except);
        Assert.AreEqual(expected, followed.ToString().Replace('"', '\''));
    }

    private static byte[] Bytes(string json) => Encoding.UTF8.GetBytes(json.Replace('\'', '"'));

    private static string[] WarningsOf(string json) => Warnings.Of(ConfigReader.Read(Bytes(json))).ToArray();
}
