using Ceibo.Json;

namespace Ceibo.Config
{
    internal sealed class LimitConfig
    {
        public const int MostNodes = 2048;
        public const int MostLinks = 16384;

        public int Nodes = 512;

        /// <summary>Links whose RSSI is tracked.</summary>
        public int Links = 2048;

        /// <summary>Readings that one node may send in a minute before it counts as flooding.</summary>
        public int ReadingsPerMinute = 120;

        /// <summary>The flash that the outbox may fill.</summary>
        public int OutboxKb = 128;

        /// <summary>Whether the config sets <see cref="OutboxKb"/>. If not, the size of the volume decides.</summary>
        public bool IsOutboxKbGiven;

        public void Read(JsonSection section)
        {
            section.Allow("nodes", "links", "readings_per_minute", "outbox_kb");
            Nodes = section.Whole("nodes", Nodes, 2, MostNodes);
            Links = section.Whole("links", Links, 2, MostLinks);
            ReadingsPerMinute = section.Whole("readings_per_minute", ReadingsPerMinute, 1, 60000);
            OutboxKb = section.Whole("outbox_kb", OutboxKb, 32, 65536);
            IsOutboxKbGiven = section.Has("outbox_kb");
        }
    }
}
