namespace Ceibo.Emulator;

internal enum LoopbackFate
{
    Received,
    TxError,
    Lost,
}

/// <summary>All that happened to one loopback packet. It is filled in as the packet travels.</summary>
internal sealed class LoopbackRecord(EmulatedNode? node, long sentMs, byte[] payload)
{
    /// <summary>The destination, or null when the mesh has no such node.</summary>
    public EmulatedNode? Node { get; } = node;

    /// <summary>When the radio had the whole frame.</summary>
    public long SentMs { get; } = sentMs;
    public byte[] Payload { get; } = payload;

    /// <summary>The delivery status, or null while the radio is still trying.</summary>
    public int? Status { get; private set; }

    /// <summary>When the status reaches the host, or null if it never does.</summary>
    public long? StatusUartMs { get; private set; }
    public List<EchoRecord> Echoes { get; } = [];

    public void Finish(int status, long? uartMs)
    {
        Status = status;
        StatusUartMs = uartMs;
    }

    /// <summary>
    /// Received if an intact echo came in time; otherwise a TX error if the radio reported failure, however late; otherwise lost.
    /// </summary>
    public LoopbackFate Fate(long timeoutMs)
    {
        if (Echoes.Exists(echo => echo.Intact && echo.UartMs - SentMs <= timeoutMs))
        {
            return LoopbackFate.Received;
        }

        return Status is not (null or Delivery.Ok) && StatusUartMs is not null ? LoopbackFate.TxError : LoopbackFate.Lost;
    }
}
