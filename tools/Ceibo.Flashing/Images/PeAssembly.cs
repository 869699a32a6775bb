using System.Buffers.Binary;
using System.Text;
using Ceibo.Update.Loading;

namespace Ceibo.Flashing.Images;

/// <summary>One assembly in nanoFramework's v1 format, read by the layout of the runtime's <c>CLR_RECORD_ASSEMBLY</c>.</summary>
/// <param name="NativeChecksum">Of the native methods that it expects the runtime to have, or 0 when it has none.</param>
internal sealed record PeAssembly(string Name, Version Version, uint NativeChecksum, string[] References, byte[] Bytes)
{
    private const int HeaderCrcAt = 8;
    private const int BodyCrcAt = 12;
    private const int NativeChecksumAt = 20;
    private const int VersionAt = 28;
    private const int NameAt = 36;
    private const int TablesAt = 40;
    private const int ReferenceTable = 0;
    private const int StringTable = 11;
    private const int ReferenceBytes = 12;
    private const uint CrcPolynomial = 0x04C11DB7;

    // Common strings are not stored in an assembly, but in a table of the runtime's, counted down from 0xFFFF.
    private const int FirstBuiltInString = 0xFC00;
    private static readonly Dictionary<int, string> BuiltInNames = new() { [0xFCD2] = "mscorlib", [0xFE28] = "System.Threading" };

    public static ReadOnlySpan<byte> Mark => "NFMRK1\0\0"u8;

    /// <summary>Reads the assembly that the bytes begin with. Null when it is cut short or damaged, as the runtime would skip it.</summary>
    public static PeAssembly? Read(ReadOnlySpan<byte> bytes)
    {
        var size = bytes.Length < Launch.AssemblyHeaderBytes ? 0 : Int32At(bytes, Launch.AssemblySizeAt);
        if (!bytes.StartsWith(Mark) || size < Launch.AssemblyHeaderBytes || size > bytes.Length)
        {
            return null;
        }

        var whole = bytes[..size].ToArray();
        var references = Table(whole, ReferenceTable);
        var strings = Table(whole, StringTable);
        if (!Seal([.. whole]).AsSpan().SequenceEqual(whole) || references is null || strings is null)
        {
            return null;
        }

        var version = new Version(
            UInt16At(whole, VersionAt), UInt16At(whole, VersionAt + 2), UInt16At(whole, VersionAt + 4), UInt16At(whole, VersionAt + 6));
        return new PeAssembly(
            StringAt(strings, UInt16At(whole, NameAt)),
            version,
            (uint)Int32At(whole, NativeChecksumAt),
            [.. references.Chunk(ReferenceBytes).Where(row => row.Length > 1).Select(row => StringAt(strings, UInt16At(row, 0)))],
            whole);
    }

    /// <summary>Writes an assembly's two checksums into its header, and returns it.</summary>
    public static byte[] Seal(byte[] assembly)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(assembly.AsSpan(BodyCrcAt), Crc(assembly.AsSpan(Launch.AssemblyHeaderBytes)));
        assembly.AsSpan(HeaderCrcAt, 4).Clear();
        BinaryPrimitives.WriteUInt32LittleEndian(assembly.AsSpan(HeaderCrcAt), Crc(assembly.AsSpan(0, Launch.AssemblyHeaderBytes)));
        return assembly;
    }

    /// <summary>An image is its assemblies in a row, each padded to four bytes.</summary>
    public static byte[] Join(IEnumerable<PeAssembly> assemblies) =>
        [.. assemblies.SelectMany(assembly => assembly.Bytes.Concat(new byte[-assembly.Bytes.Length & 3]))];

    private static int Int32At(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    private static int UInt16At(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);

    private static byte[]? Table(byte[] assembly, int table)
    {
        var (start, end) = (Int32At(assembly, TablesAt + (4 * table)), Int32At(assembly, TablesAt + (4 * table) + 4));
        return start >= 0 && start <= end && end <= assembly.Length ? assembly[start..end] : null;
    }

    private static string StringAt(byte[] strings, int index) => index < Math.Min(strings.Length, FirstBuiltInString)
        ? Encoding.UTF8.GetString([.. strings.Skip(index).TakeWhile(code => code != 0)])
        : BuiltInNames.GetValueOrDefault(index, $"#{index:X4}");

    // Most significant bit first and with no inversion, so not the CRC-32 of zlib.
    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (var value in bytes)
        {
            crc ^= (uint)value << 24;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ (crc >> 31 == 0 ? 0 : CrcPolynomial);
            }
        }

        return crc;
    }
}
