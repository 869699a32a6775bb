using System.Buffers.Binary;
using System.Text;
using Ceibo.Flashing.Images;

namespace Ceibo.Simulation.Updates;

/// <summary>Images with the layout, names and checksums of real ones, and noise in the place of byte code.</summary>
internal static class MadeUpImages
{
    public const uint CoreChecksum = 0x1549C856;
    public const uint NetworkChecksum = 0x8EFB9944;

    private const int HeaderBytes = 124;
    private const ushort BuiltInCoreName = 0xFCD2;

    public static byte[] Single(string version = "1.0.0") => [.. Libraries("1.11.60.0"), .. Gateway(version)];

    public static byte[] Updatable(string version, BuildFault fault = BuildFault.None, string networkVersion = "1.11.60.0") =>
    [
        .. Libraries(networkVersion),

        // Not in the order in which they must be loaded, since a build does not promise that either.
        .. Assembly("Ceibo.Updatable", $"1.0.0.{(int)fault}", ["mscorlib", "Ceibo.Firmware"]),
        .. Gateway(version),
        .. Assembly("Ceibo.Loader", "1.0.0.0", ["mscorlib"]),
    ];

    public static Release Release(string version, BuildFault fault = BuildFault.None, string networkVersion = "1.11.60.0") =>
        new(ApplicationImage.Parse("made-up.bin", Updatable(version, fault, networkVersion)));

    public static byte[] Assembly(string name, string version, string[] references, uint nativeChecksum = 0, int codeBytes = 64)
    {
        var strings = new List<byte> { 0 };
        ushort IndexOf(string text)
        {
            var index = (ushort)strings.Count;
            strings.AddRange([.. Encoding.UTF8.GetBytes(text), 0]);
            return text == "mscorlib" ? BuiltInCoreName : index;
        }

        var nameIndex = IndexOf(name);
        byte[] referenceTable = [.. references.SelectMany(reference => BitConverter.GetBytes(IndexOf(reference)).Concat(new byte[10]))];
        strings.AddRange(new byte[-strings.Count & 3]);
        var parts = Version.Parse(version);
        var code = new byte[codeBytes];
        new Random(name.Length + parts.Minor).NextBytes(code);

        byte[] bytes = [.. PeAssembly.Mark, .. new byte[HeaderBytes - PeAssembly.Mark.Length], .. referenceTable, .. strings, .. code];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(20), nativeChecksum);
        foreach (var (index, value) in new[] { parts.Major, parts.Minor, parts.Build, parts.Revision, nameIndex }.Index())
        {
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(28 + (2 * index)), (ushort)value);
        }

        // The tables are the references (0), the strings (11), the byte code (13) and the end (15), with empty ones between.
        for (var table = 0; table < 16; table++)
        {
            var start = table == 0
                ? HeaderBytes
                : table <= 11 ? HeaderBytes + referenceTable.Length : bytes.Length - (table <= 13 ? codeBytes : 0);
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(40 + (4 * table)), start);
        }

        return PeAssembly.Seal(bytes);
    }

    private static byte[] Libraries(string networkVersion) =>
        [.. Assembly("mscorlib", "1.17.11.0", [], CoreChecksum), .. Assembly("System.Net", networkVersion, ["mscorlib"], NetworkChecksum)];

    // Three pieces, the last of them short.
    private static byte[] Gateway(string version) =>
    [
        .. Assembly("Ceibo.Firmware", "1.0.0.0", ["mscorlib", "System.Net", "Ceibo.Base"]),
        .. Assembly("Ceibo.Base", version + ".0", ["mscorlib"], codeBytes: 8500),
    ];
}
