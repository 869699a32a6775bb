namespace Ceibo.Radio
{
    /// <summary>
    /// A sent frame that waits for its reply. Each caller owns a fixed number of these and reuses them,
    /// which bounds the frame ids in use and allocates nothing.
    /// </summary>
    internal sealed class RadioCall
    {
        public readonly ReplyHandler OnReply;

        /// <summary>More may follow the first reply, so the call lasts until its owner closes it or its time is up.</summary>
        public bool StaysOpen;

        /// <summary>0 while the call is closed.</summary>
        public int FrameId;
        public int ReplyType;
        public int Command;
        public long Address64;
        public long SentAtMs;
        public long DeadlineMs;

        public RadioCall(ReplyHandler onReply)
        {
            OnReply = onReply;
        }

        public bool IsOpen => FrameId != 0;
    }
}
