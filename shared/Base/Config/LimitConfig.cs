namespace Ceibo.Config
{
    internal sealed class LimitConfig
    {
        public int Nodes = 512;

        /// <summary>Links whose RSSI is tracked.</summary>
        public int Links = 2048;

        /// <summary>Readings that one node may send in a minute before it counts as flooding.</summary>
        public int ReadingsPerMinute = 120;

        /// <summary>The flash that the outbox may fill.</summary>
        public int OutboxKb = 128;

        /// <summary>Whether the config sets <see cref="OutboxKb"/>. If not, a host with a disk may raise it.</summary>
        public bool IsOutboxKbGiven;
    }
}
