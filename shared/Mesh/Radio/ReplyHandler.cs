using Ceibo.XBee;

namespace Ceibo.Radio
{
    /// <summary><paramref name="reply"/> is null when the call ran out of time or the radio was lost.</summary>
    internal delegate void ReplyHandler(ApiFrame reply, long nowMs);
}
