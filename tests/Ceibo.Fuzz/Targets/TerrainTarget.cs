using Ceibo.Common;
using Ceibo.Propagation;
using Ceibo.Terrain;

namespace Ceibo.Fuzz.Targets;

/// <summary>Elevation files of every kind, and then a path over whatever was read.</summary>
internal sealed class TerrainTarget : IFuzzTarget
{
    public string Name => "terrain";

    public string[] Assemblies => ["Ceibo.Terrain", "BitMiracle.LibTiff.NET"];

    public IEnumerable<byte[]> Seeds() => Directory.GetFiles("tests/Ceibo.Tools.Tests/Fixtures/terrain")
        .Where(path => Path.GetExtension(path) is ".tif" or ".asc" or ".zip")
        .Order()
        .Select(File.ReadAllBytes);

    public void Run(byte[] input)
    {
        GeoPoint[] ends = [new(-2.152275, -79.976367), new(-2.1519, -79.9758)];
        try
        {
            var relief = TerrainFile.Read("fuzzed", new MemoryStream(input), ends, marginM: 100);
            relief.Between(relief.At(ends[0]), relief.At(ends[1]), ends[0].DistanceM(ends[1]), antennaM: 2, wavelengthM: 0.125);
        }
        catch (InputException)
        {
            // This is how a faulty file is refused.
        }
    }
}
