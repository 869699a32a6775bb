using System.IO.Compression;
using System.Text;
using Ceibo.Common;
using Ceibo.Terrain;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Terrain;

/// <summary>GDAL wrote the fixtures, all of one slope: see make-fixtures beside them.</summary>
[TestClass]
public sealed class TerrainFileTests : IDisposable
{
    private const string Small = "ncols 2\nnrows 2\nxllcorner -79.977367\nyllcorner -2.153275\ncellsize 0.001\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("plain.tif")]
    [DataRow("tiled.tif")]
    [DataRow("big-endian.tif")]
    [DataRow("bigtiff.tif")]
    [DataRow("centimetres.tif")]
    [DataRow("cloud.tif")]
    [DataRow("sparse.tif")]
    [DataRow("utm.tif")]
    [DataRow("sirgas.tif")]
    [DataRow("mercator.tif")]
    [DataRow("degrees.asc")]
    [DataRow("sirgas.asc")]
    [DataRow("psad56.tif", 0.4, DisplayName = "PSAD56, whose shift is known to 7 m")]
    [DataRow("psad56.asc", 0.4)]
    [DataRow("S03W080.hgt.zip", 0.5, DisplayName = "SRTM, in whole metres")]
    public void Each_kind_of_file_gives_the_slope_s_heights(string name, double toleranceM = 0.05)
    {
        AssertSlope(Fixture(name), toleranceM);
    }

    [TestMethod]
    public void An_unpacked_tile_is_read_and_one_that_is_renamed_or_cut_short_is_refused()
    {
        ZipFile.ExtractToDirectory(Fixture("S03W080.hgt.zip"), folder.Path);
        var tile = folder.PathOf("S03W080.hgt");
        AssertSlope(tile, 0.5);
        Assert.IsFalse(TerrainFile.Read(tile, [Sites.At(900, 0)]).At(Sites.At(900, 0)).IsKnown);

        File.Copy(tile, folder.PathOf("forest.hgt"));
        File.WriteAllBytes(tile, File.ReadAllBytes(tile)[..^2]);

        Assert.Contains("placed by its name", Refusal(folder.PathOf("forest.hgt")));
        Assert.Contains("not a whole SRTM tile", Refusal(tile));
    }

    [TestMethod]
    public void A_grid_in_metres_without_its_prj_file_is_taken_for_the_site_s_UTM_zone_and_that_is_said()
    {
        File.Copy(Fixture("sirgas.asc"), folder.PathOf("alone.asc"));

        Assert.Contains("read as WGS 84 / UTM zone 17S", AssertSlope(folder.PathOf("alone.asc"), 0.05).Notes.Single());
    }

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("utf-16")]
    public void A_grid_saved_on_a_Spanish_Windows_is_read(string encoding)
    {
        var text = File.ReadAllText(Fixture("degrees.asc")).ToUpperInvariant().Replace('.', ',').ReplaceLineEndings("\r\n");
        File.WriteAllText(folder.PathOf("grid.txt"), text, Encoding.GetEncoding(encoding));

        AssertSlope(folder.PathOf("grid.txt"), 0.05);
    }

    [TestMethod]
    public void Only_the_window_around_the_site_is_kept()
    {
        var relief = TerrainFile.Read(Fixture("plain.tif"), [Sites.Origin]);

        Assert.IsTrue(relief.At(Sites.At(40, 40)).IsKnown);
        Assert.IsFalse(relief.At(Sites.At(200, 0)).IsKnown);
    }

    [TestMethod]
    public void Cells_without_data_are_voids_whether_marked_or_not()
    {
        Assert.IsFalse(TerrainFile.Read(Fixture("sparse.tif"), [Sites.At(900, 0)]).At(Sites.At(900, 0)).IsKnown);
        Assert.HasCount(3, TerrainFile.Read(folder.Write("a.asc", $"{Small}NODATA_value 0\n0 nan\n-32768 7"), [Sites.Origin]).Voids());
    }

    [TestMethod]
    [DataRow("zstd.tif", "COMPRESS=DEFLATE")]
    [DataRow("picture.tif", "one band of heights")]
    [DataRow("polar.tif", "(EPSG:3031) is not supported")]
    [DataRow("make-fixtures", "not an ESRI ASCII grid")]
    public void A_file_of_another_kind_is_refused_with_the_cure(string name, string cure)
    {
        Assert.Contains(cure, Refusal(Fixture(name)));
    }

    [TestMethod]
    [DataRow("", "is empty")]
    [DataRow(Small + "1 2\n3", "3 heights, where its header promises 2 × 2")]
    [DataRow(Small + "1 2\n3 4 5", "5 heights")]
    [DataRow(Small + "1 2\n3 x", "row 2, column 2 is not a number")]
    [DataRow("ncols 2\nnrows 2\n1 2 3 4", "has no cellsize")]
    [DataRow("ncols 2e9 nrows 2e9 xllcorner 0 yllcorner 0 cellsize 1", "does not describe a grid")]
    [DataRow("ncols 2 nrows 2 xllcorner 10 yllcorner 50 cellsize 0.5 1 2 3 4", "outside the grid, which covers 50,10 to 51,11")]
    [DataRow("ncols 2 nrows 2 xllcorner 0 yllcorner 0 cellsize 10 1 2 3 4", "keep its .prj file")]
    public void A_faulty_grid_is_refused_with_its_cause(string text, string cause)
    {
        Assert.Contains(cause, Refusal(folder.Write("grid.asc", text)));
    }

    [TestMethod]
    [DataRow("tiled.tif")]
    [DataRow("centimetres.tif")]
    [DataRow("big-endian.tif")]
    [DataRow("utm.tif")]
    public void A_mangled_file_is_either_read_or_refused_and_never_crashes(string name)
    {
        var (random, original, refused) = (new Random(1), File.ReadAllBytes(Fixture(name)), 0);
        for (var trial = 0; trial < 300; trial++)
        {
            var bytes = original[..(trial % 10 == 0 ? random.Next(500, original.Length) : original.Length)];
            bytes[random.Next(500)] = (byte)random.Next(256);
            try
            {
                TerrainFile.Read(name, new MemoryStream(bytes), [Sites.Origin], marginM: 300).At(Sites.Origin);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.IsInRange(30, 270, refused);
    }

    [TestMethod]
    public void A_projection_goes_both_ways_and_one_on_an_unknown_datum_is_not_guessed()
    {
        var utm = Projection.FromEpsg(32717)!;
        var (east, north) = utm.ToFile(Sites.Origin);

        // From gdaltransform.
        Assert.AreEqual(0, double.Hypot(east - 613830.986, north - 9762069.631), 0.01);
        Assert.AreEqual(0, utm.ToDegrees(east, north).DistanceM(Sites.Origin), 0.01);
        Assert.IsNull(Projection.FromWkt(File.ReadAllText(Fixture("psad56.prj")).Replace("Provisional_S_American_1956", "Bogota")));
        Assert.IsNull(Projection.FromWkt("PROJCS["));
    }

    private static string Fixture(string name) => Path.Combine(Repository.Root, "tests/Ceibo.Tools.Tests/Fixtures/terrain", name);

    private static string Refusal(string path) =>
        Assert.ThrowsExactly<InputException>(() => TerrainFile.Read(path, [Sites.Origin])).Message;

    private static Relief AssertSlope(string path, double toleranceM)
    {
        (int East, int North)[] spots = [(0, 0), (120, -70), (-90, 110), (130, 130)];
        var relief = TerrainFile.Read(path, [.. spots.Select(spot => Sites.At(spot.East, spot.North))]);
        foreach (var (east, north) in spots)
        {
            Assert.AreEqual(100 + (0.05 * east) + (0.02 * north), relief.At(Sites.At(east, north)).HeightM, toleranceM, $"{east}, {north}");
        }

        return relief;
    }
}
