using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Parts;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class PartsTests : IDisposable
{
    private readonly PlanRun run = new();

    public void Dispose() => run.Dispose();

    [TestMethod]
    [DataRow("part,price\nGateway,\"$1,250.50\"\nrouter,40\nSensor,25.25\nTotal,1315.75", "1355.75 at your prices")]
    [DataRow(
        "Precios 2026\nPieza;Para;Cada;Precio unitario\nXBee;todos;;22,50\nPanel;ruteador;2;1.000,00 €\nEscalera;sitio;;80",
        "4170.00 at your prices")]
    [DataRow("item\tcost\nxbee radio\t20\nAntenna\t", "80.00 at your prices, with no price for Antenna")]
    [DataRow("part,price\nrouter,40", "80.00 at your prices, with no price for the gateways, the sensors")]
    public void A_gateway_two_routers_and_a_sensor_cost_what_the_user_s_prices_come_to(string prices, string cost)
    {
        var plan = Auditor.Audit(
            [
                Sites.Coordinator,
                .. new[] { "A", "B" }.Select(name => Sites.Router(name, 50, 0) with { Installed = false }),
                Sites.Router("Hung already", 50, 0),
                Sites.Router("Gate", 99, 0) with { Role = DeviceRole.Sensor },
            ],
            new RadioLimits(),
            area: null);

        Assert.AreEqual(cost, new PartsList(PriceFile.Read(run.Folder.Write("prices.csv", prices)), plan).Cost);
    }

    [TestMethod]
    [DataRow("part,price\nrouter,1.200", "line 2: '1.200' could be 1200")]
    [DataRow("part,price\nrouter,12,50", "more cells than the header")]
    [DataRow("part,price\nrouter,-4", "is not an amount")]
    [DataRow("part,price\nLadder,80", "say which devices need 'Ladder'")]
    [DataRow("router 40", "no header")]
    public void A_doubtful_price_is_refused_with_its_line(string prices, string cause)
    {
        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => PriceFile.Read(run.Folder.Write("prices.csv", prices))).Message);
    }

    [TestMethod]
    public void Prices_filled_into_the_parts_list_reach_the_next_plan_and_its_sheet_where_names_stay_text()
    {
        var map = run.Map("gate.geojson", ("<b>Gate</b>", "POINT(100 0)"));
        run.Plan(map);
        File.WriteAllText(
            run.Out("parts.csv"), File.ReadAllText(run.Out("parts.csv")).Replace("XBee radio,device,1,4,,", "=XBee <i>,device,1,4,25,"));

        run.Plan(map);

        Assert.Contains("'=XBee <i>,device,1,4,25.00,100.00", File.ReadAllLines(run.Out("parts.csv")));
        var sheet = File.ReadAllText(run.Out("installation.html"));
        Assert.Contains("In all: 100.00 at your prices", sheet);
        Assert.MatchesRegex(@"&lt;b&gt;Gate&lt;/b&gt;\n\(sleeping sensor\)</td><td>-2.152275\n-79.975468</td><td>\d+ m at \d+", sheet);
        Assert.DoesNotMatchRegex("<[bi]>", sheet);
    }
}
