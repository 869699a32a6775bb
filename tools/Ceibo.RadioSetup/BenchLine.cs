using Ceibo.Common;
using Ceibo.Ports;

namespace Ceibo.RadioSetup;

/// <summary>A serial line on which a command may wait. Time is passed in, so that tests can search every speed at once.</summary>
internal sealed class BenchLine(ISerialLine serial, Func<long> nowMs, Action pause)
{
    private readonly byte[] one = new byte[1];

    public int Baud { get; private set; }

    public long NowMs => nowMs();

    /// <summary>Opens the line or changes its speed. Returns null, or the reason that it cannot.</summary>
    public string? TryOpen(int baud)
    {
        Baud = baud;
        return serial.Open(baud);
    }

    public void Write(byte[] bytes) => serial.Write(bytes, bytes.Length);

    /// <summary>The time that a number of bytes take at this speed.</summary>
    public int TravelMs(int bytes) => bytes * 10_000 / Baud;

    /// <summary>Hands each byte to <paramref name="isLast"/> until that returns true. Returns false when the time runs out first.</summary>
    public bool ReadUntil(Func<byte, bool> isLast, int timeoutMs)
    {
        var deadlineMs = NowMs + timeoutMs;
        while (NowMs < deadlineMs)
        {
            if (serial.Read(one, 0, 1) == 1)
            {
                if (isLast(one[0]))
                {
                    return true;
                }
            }
            else if (serial.IsOpen)
            {
                pause();
            }
            else
            {
                throw new FailureException("The adapter has gone. Plug it in and run the command again.");
            }
        }

        return false;
    }

    /// <summary>Keeps silent, and drops whatever arrives.</summary>
    public void Wait(int durationMs) => ReadUntil(_ => false, durationMs);
}
