using System.CommandLine;
using Ceibo.Cli.Calibrate;
using Ceibo.Planning;
using Ceibo.Planning.Input;
using Ceibo.Terrain;

namespace Ceibo.Cli.Plan;

/// <summary>What <c>plan</c> and <c>audit</c> share: where the coordinator stands, and how far the radios carry.</summary>
internal sealed class SiteOptions
{
    private readonly Option<string> coordinator = new("--coordinator")
    {
        Description = "Its position, in decimal degrees or as 2°9'8.19\"S 79°58'34.92\"W, or the name of a point. "
            + "For plan, auto chooses as few gateways as will do. Default: "
            + "the point marked or named as the coordinator.",
        HelpName = "LAT,LON",
    };

    private readonly Option<string> calibration = new("--calibration")
    {
        Description = "Take the model and the spacing from this calibration.json.",
        HelpName = "FILE",
    };

    private readonly Option<double?> linkMax = NumberOption.Create(
        "--link-max",
        $"The longest link to rely on, in metres. Default: the calibration's or the plan's, else {RadioLimits.StudyLinkMaxM}.",
        RadioLimits.ShortestM,
        RadioLimits.LongestM);

    private readonly Option<double?> reach = NumberOption.Create(
        "--reach",
        "How far from a device a sensor can still be heard, in metres. Default: the plan's, else the longest link.",
        RadioLimits.ShortestM,
        RadioLimits.LongestM);

    private readonly Option<double?> reliability = NumberOption.Create(
        "--reliability",
        "Rely only on links where this percentage of packets arrives at the first try, such as 95. It sets the longest link.",
        50,
        99.999);

    private readonly Option<string> wet = new("--wet-calibration")
    {
        Description = "Say which links will not last under this second calibration, that of the wet season.",
        HelpName = "FILE",
    };

    private readonly Option<string> crs = new("--crs")
    {
        Description = "The coordinate system of files in metres that name none: a UTM zone such as 17S, or a code such as EPSG:32717.",
        HelpName = "SYSTEM",
    };

    private readonly TerrainOptions terrain = new();

    public IEnumerable<Option> ForOneLink => [calibration, reliability, linkMax, crs, .. terrain.All];

    public static void PrintNotes(IEnumerable<string> notes)
    {
        foreach (var note in notes.Distinct())
        {
            Console.Error.WriteLine($"warning: {TerminalTable.Printable(note)}");
        }
    }

    public void AddTo(Command command)
    {
        foreach (var option in ForOneLink.Prepend(coordinator).Append(reach).Append(wet))
        {
            command.Add(option);
        }
    }

    public string? Coordinator(ParseResult parsed) => parsed.GetValue(coordinator);

    public Projection? System(ParseResult parsed) => MapSystem.Choose(parsed.GetValue(crs));

    public LimitChoice Limits(ParseResult parsed) => new(parsed.GetValue(calibration), parsed.GetValue(linkMax), parsed.GetValue(reach))
    {
        Reliability = parsed.GetValue(reliability) / 100,
        WetCalibrationPath = parsed.GetValue(wet),
        Terrain = terrain.Read(parsed),
    };
}
