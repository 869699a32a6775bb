using System.CommandLine;
using Ceibo.Terrain;

namespace Ceibo.Cli.Calibrate;

/// <summary>The options of every command that can allow for the shape of the ground.</summary>
internal sealed class TerrainOptions
{
    private readonly Option<string> file = new("--terrain")
    {
        Description = "The ground's heights: a GeoTIFF, an ESRI ASCII grid or an SRTM .hgt tile. Without it the ground is taken as flat.",
        HelpName = "FILE",
    };

    private readonly Option<double?> antenna = NumberOption.Create(
        "--antenna-height",
        $"Of every antenna above the ground, in metres. Default: a plan's own, else {Ground.DefaultAntennaM}.",
        Ground.LowestAntennaM,
        Ground.HighestAntennaM);

    public IEnumerable<Option> All => [file, antenna];

    /// <summary>Null for flat ground.</summary>
    public TerrainChoice? Read(ParseResult parsed)
    {
        if (parsed.GetValue(file) is { } path)
        {
            return new TerrainChoice(path, parsed.GetValue(antenna));
        }

        if (parsed.GetValue(antenna) is not null)
        {
            Console.Error.WriteLine($"warning: {antenna.Name} changes nothing without {file.Name}.");
        }

        return null;
    }
}
