using System.Text.Json.Nodes;
using System.Xml.Linq;
using Ceibo.Common;
using Ceibo.Planning;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.Planning.Output;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Planning;

[TestClass]
public sealed class PlanFolderTests : IDisposable
{
    private const string Radio = "0013A20040E43745";
    private const string OtherRadio = "0013A2004124222E";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ceibo-");

    private string ConfigPath => PathOf("gateway.json");

    public void Dispose() => folder.Delete(recursive: true);

    [TestMethod]
    [DataRow("<img src=x onerror=alert(1)>")]
    [DataRow("]]></name>&amp; \"Peña\" \\ 🌳")]
    [DataRow("=SUM(1,2)")]
    [DataRow("-3; north")]
    public void A_name_stays_text_in_every_file(string name)
    {
        Write(name);

        foreach (var file in new[] { "plan.geojson", "plan.kml", "plan.gpx", "plan.csv", "gateway.json" })
        {
            Assert.AreEqual(name, SiteFile.Read(PathOf(file)).Devices[1].Name, file);
        }

        Assert.DoesNotMatchRegex("^\"?[-=+@]", File.ReadAllLines(PathOf("plan.csv"))[2], "A spreadsheet would run it.");
        Assert.DoesNotContain(
            "description",
            XElement.Load(PathOf("plan.kml")).Descendants().Select(element => element.Name.LocalName),
            "Google Earth renders it as HTML.");
    }

    [TestMethod]
    [DataRow("plan.geojson")]
    [DataRow("plan.kml")]
    public void A_plan_read_back_has_its_area_its_limits_and_its_audit(string name)
    {
        var plan = Write();

        var file = SiteFile.Read(PathOf(name));
        var again = Auditor.Audit(file.Devices, file.Limits!, file.ToOutline().Area);

        Assert.AreEqual((80, 60), (again.Limits.LinkMaxM, again.Limits.ReachM));
        Assert.AreEqual(plan.Coverage!.Share, again.Coverage!.Share, 1e-5);
        Assert.HasCount(plan.Links.Count, again.Links);
    }

    [TestMethod]
    public void The_waypoints_and_the_map_are_written()
    {
        Write();

        var waypoint = XElement.Load(PathOf("plan.gpx")).Element("{http://www.topografix.com/GPX/1/1}wpt")!;
        Assert.AreEqual((-2.152275, -79.976367), ((double)waypoint.Attribute("lat")!, (double)waypoint.Attribute("lon")!));
        using var map = SkiaSharp.SKBitmap.Decode(PathOf("map.png"));
        Assert.Contains(SkiaSharp.SKColor.Parse("#0072B2"), map.Pixels, "No router is drawn.");
    }

    [TestMethod]
    [DataRow("2", "0013a200 40e43745")]
    [DataRow("router 2", "00:13:A2:00:40:E4:37:45")]
    public void A_bound_radio_reaches_the_gateway_with_its_spot_s_name_and_position(string spot, string address)
    {
        Write();

        Bind(spot, address);

        var node = CheckedConfig.Load(ConfigPath).Config.Nodes.Single();
        Assert.AreEqual("Router 2", node.Name);
        Assert.AreEqual(0, node.Position!.DistanceM(Sites.At(0, 60)), 0.02);
        Assert.AreEqual(Radio, SiteFile.Read(ConfigPath).Devices[2].Address);
    }

    [TestMethod]
    [DataRow("9", OtherRadio, "no spot '9'. Without a radio: Coordinator, Router 1.")]
    [DataRow("1", "40E43745", "16 hex digits")]
    [DataRow("1", Radio, "already at Router 2")]
    [DataRow("2", OtherRadio, "already has the radio")]
    public void A_slip_in_binding_is_refused(string spot, string address, string cause)
    {
        Write();
        Bind("2", Radio);

        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Bind(spot, address)).Message);
    }

    [TestMethod]
    public void A_swapped_radio_inherits_the_measured_links_of_the_old_one()
    {
        File.Copy(Path.Combine(Repository.Root, "examples/prosperina.json"), ConfigPath);

        Bind("Ruteador 1", "0013A20040000001", replace: true);

        Assert.DoesNotContain(Radio, File.ReadAllText(ConfigPath));
        Assert.AreEqual(56.82, SiteFile.Read(ConfigPath).MeasuredM[("0013A20040E3137A", "0013A20040000001")]);
    }

    [TestMethod]
    public void Planning_again_never_loses_a_bound_radio_or_the_rest_of_the_config()
    {
        Write();
        Bind("2", Radio);
        File.WriteAllText(ConfigPath, File.ReadAllText(ConfigPath).Replace("1883", "1884"));

        Assert.Contains(
            "Add --keep",
            Assert.ThrowsExactly<InputException>(() => new PlanInputs(PathOf("plan.kml"), keepPath: null, ConfigPath)).Message);

        var inputs = new PlanInputs(PathOf("plan.kml"), ConfigPath, ConfigPath);
        var request = inputs.Request(coordinator: null, new LimitChoice()) with { Effort = 0.02 };
        new PlanFolder(folder.FullName).Write(request, Planner.Plan(request), inputs.Config, TextWriter.Null);

        var config = JsonNode.Parse(File.ReadAllText(ConfigPath))!;
        Assert.AreEqual(
            (1884, Radio, "Router 2"),
            ((int)config["broker"]!["port"]!, (string?)config["nodes"]![0]!["address"], (string?)config["nodes"]![0]!["name"]));
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private AuditReport Write(string name = "Router 1")
    {
        const string Area = "POLYGON((-70 -70, 90 -70, 90 90, -70 90, -70 -70), (10 10, 30 10, 30 30, 10 10))";
        var planned = Sites.Router("Router 2", 0, 60) with { Installed = false };
        var request = Sites.Request(Area, Sites.Router(name, 60, 0), planned) with
        {
            Limits = new RadioLimits { LinkMaxM = 80, ReachM = 60 },
        };
        var plan = Auditor.Audit(request.Fixed, request.Limits, request.Area);
        new PlanFolder(folder.FullName)
            .Write(request, plan, ConfigFile.Create(ConfigPath, PlanConfig.Fresh("Cerro Azúl.kml")), TextWriter.Null);
        return plan;
    }

    private void Bind(string spot, string address, bool replace = false)
    {
        var config = ConfigFile.Load(ConfigPath);
        new Binder(config).Bind(spot, address, position: null, replace);
        config.Save();
    }
}
