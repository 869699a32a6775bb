using System.Text.RegularExpressions;

namespace Ceibo.Cli.Decode;

/// <summary>
/// The records of a console session that XCTU saved: a date, an id, a type and the data.
/// An API console logs a frame in each; the other consoles log bytes as they came.
/// </summary>
internal sealed partial class XctuLog(int apiMode)
{
    private const int FramingBytes = 4;
    private const byte Escape = 0x7D;

    private bool logsFrames = true;

    /// <summary>What a console of bytes sent. It is kept apart, since it may fall in the middle of a received frame.</summary>
    public List<byte> SentBytes { get; } = [];

    /// <summary>The bytes that a line adds to the stream; null if it is no record.</summary>
    public byte[]? Read(string line)
    {
        if (Record().Match(line) is not { Success: true } record)
        {
            return null;
        }

        if (record.Groups["console"] is { Success: true } console)
        {
            logsFrames = console.Value.StartsWith("API", StringComparison.Ordinal);
            return [];
        }

        byte[] data = Convert.FromHexString(record.Groups["data"].Value);
        if (!logsFrames && record.Groups["sent"].Success)
        {
            SentBytes.AddRange(data);
            return [];
        }

        // Digi does not say whether an API2 session is logged with its escapes, so both are read.
        return apiMode == 2 && logsFrames && IsPlainFrame(data) ? [data[0], .. data.Skip(1).SelectMany(Escaped)] : data;
    }

    private static bool IsPlainFrame(byte[] data) => data is [0x7E, var high, var low, _, ..]
        && (high << 8) + low == data.Length - FramingBytes && (byte)data.Skip(3).Sum(value => value) == 0xFF;

    private static byte[] Escaped(byte value) => value is 0x7E or Escape or 0x11 or 0x13 ? [Escape, (byte)(value ^ 0x20)] : [value];

    [GeneratedRegex(@"^[^,#]+,(-,(?<console>API2?|AT|Serial),.*|[0-9]+,((?<sent>SENT)|RECV),(?<data>([0-9A-Fa-f]{2})*)[,\s]*)$")]
    private static partial Regex Record();
}
