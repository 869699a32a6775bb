using System;
using Ceibo.Json;

namespace Ceibo.Sensors
{
    /// <summary>One rule that is disarmed for a time, on some nodes or on all.</summary>
    internal sealed class Disarmament
    {
        public string Rule;

        /// <summary>Null for all.</summary>
        public long[] Nodes;

        /// <summary>On the monotonic clock.</summary>
        public long EndMs;

        /// <summary>0 while the wall clock has not been set.</summary>
        public long EndUnixMs;

        public static Disarmament Read(JsonSection stored, long nowMs)
        {
            string[] nodes = stored.Texts("nodes", int.MaxValue - 1, "");
            var entry = new Disarmament
            {
                Rule = stored.Text("rule", int.MaxValue),
                Nodes = nodes == null ? null : new long[nodes.Length],
                EndMs = nowMs + (stored.Whole("remaining_s", 0, 0, int.MaxValue) * 1000L),
                EndUnixMs = (long)stored.Number("until_unix_ms", 0, 0, long.MaxValue),
            };
            for (int i = 0; nodes != null && i < nodes.Length; i++)
            {
                entry.Nodes[i] = AddressText.Parse(nodes[i]);
            }

            return entry;
        }

        public bool Covers(long address) => Nodes == null || Array.IndexOf(Nodes, address) >= 0;

        /// <summary>Whether its list has no node but these.</summary>
        public bool IsWithin(long[] addresses) => Outside(addresses).Length == 0;

        /// <summary>Takes nodes out of its list. Returns false when none is left.</summary>
        public bool Exclude(long[] addresses) => (Nodes = Outside(addresses)).Length > 0;

        /// <summary>The fields that <c>health</c> and the stored file share.</summary>
        public JsonFields Describe(long nowMs)
        {
            string nodes = "";
            for (int i = 0; Nodes != null && i < Nodes.Length; i++)
            {
                nodes = JsonText.Append(nodes, "\"" + Hex.Of64(Nodes[i]) + "\"");
            }

            return new JsonFields()
                .Text("rule", Rule)
                .Raw("nodes", Nodes == null ? null : "[" + nodes + "]")
                .Whole("remaining_s", EndMs > nowMs ? (EndMs - nowMs + 999) / 1000 : 0);
        }

        private long[] Outside(long[] addresses)
        {
            long[] kept = new long[Nodes.Length];
            int count = 0;
            foreach (long address in Nodes)
            {
                kept[count] = address;
                count += Array.IndexOf(addresses, address) < 0 ? 1 : 0;
            }

            long[] outside = new long[count];
            Array.Copy(kept, outside, count);
            return outside;
        }
    }
}
