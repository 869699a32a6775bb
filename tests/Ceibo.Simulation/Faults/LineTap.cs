using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using Ceibo.Ports;

namespace Ceibo.Simulation.Faults;

/// <summary>Listens to the bytes that the gateway reads, and finds the marked texts in intact frames with a decoder of its own.</summary>
internal sealed class LineTap(ISerialLine line, HashSet<ulong> senders, Action<string> heard) : ISerialLine
{
    private const byte Start = 0x7E;
    private const byte Escape = 0x7D;

    private readonly List<byte> _frame = [];
    private bool _isInFrame;
    private bool _isEscaped;

    public bool IsOpen => line.IsOpen;

    public static byte[] Mark(int number, int length) => Encoding.ASCII.GetBytes($"mark {number} ".PadRight(length, '.'));

    /// <summary>The marked text at the end of some bytes, or null.</summary>
    public static string? MarkIn(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf("mark "u8) is >= 0 and var at ? Encoding.Latin1.GetString(bytes[at..]) : null;

    public string? Open(int baud)
    {
        _isInFrame = false;
        return line.Open(baud);
    }

    // The gateway ignores what a radio sends once it has told it to leave, so that radio's texts no longer count.
    public void Write(byte[] buffer, int count)
    {
        byte[] frame = [.. Enumerable.Range(1, count - 1).Where(at => buffer[at] != Escape)
            .Select(at => (byte)(buffer[at - 1] == Escape ? buffer[at] ^ 0x20 : buffer[at]))];
        if (frame is [_, _, 0x11, ..] && frame.Length > 20 && frame.AsSpan(14) is [0, 0, 0x00, 0x34, ..])
        {
            senders.Remove(BinaryPrimitives.ReadUInt64BigEndian(frame.AsSpan(4)));
        }

        line.Write(buffer, count);
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = line.Read(buffer, offset, count);
        foreach (byte next in buffer.AsSpan(offset, read))
        {
            Take(next);
        }

        return read;
    }

    // Two flipped bits can cancel in the checksum, and make a frame of another type, sender, endpoint or cluster.
    private bool IsSerialData(ReadOnlySpan<byte> body)
    {
        return body.Length > 11
            && senders.Contains(BinaryPrimitives.ReadUInt64BigEndian(body[1..]))
            && (body[0] == 0x90 || (body[0] == 0x91 && body[11..] is [0xE8, 0xE8, 0x00, 0x11, 0xC1, 0x05, ..]));
    }

    private void Take(byte next)
    {
        if (next == Start)
        {
            _frame.Clear();
            _isInFrame = true;
        }
        else if (_isInFrame && (next != Escape || _isEscaped))
        {
            _frame.Add(_isEscaped ? (byte)(next ^ 0x20) : next);
            if (_frame.Count > 3 && _frame.Count == ((_frame[0] << 8) | _frame[1]) + 3)
            {
                _isInFrame = false;
                if ((_frame.Skip(2).Sum(each => each) & 0xFF) == 0xFF && IsSerialData(CollectionsMarshal.AsSpan(_frame)[2..])
                    && MarkIn(CollectionsMarshal.AsSpan(_frame)[..^1]) is { } mark)
                {
                    heard(mark);
                }
            }
        }

        _isEscaped = next == Escape && !_isEscaped;
    }
}
