namespace Ceibo.Sensors
{
    /// <summary>The part of a serial line that has come so far.</summary>
    internal sealed class OpenLine
    {
        /// <summary>As a <see cref="ReadingRecord"/>; null once the line is too long, and is only being skipped.</summary>
        public byte[] Record;
        public long LastPacketMs;
    }
}
