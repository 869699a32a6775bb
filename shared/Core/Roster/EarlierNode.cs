using System;
using Ceibo.Json;
using Ceibo.Topics;
using Ceibo.XBee;

namespace Ceibo.Roster
{
    /// <summary>What an earlier boot knew of a node, from the roster on flash or from the node's retained info.</summary>
    internal sealed class EarlierNode
    {
        private const long UnixEpochTicks = 621355968000000000;
        private const int MaxInfoBytes = 2048;

        private static char[] EndsOfNumber;
        private static char[] QuoteAndBackslash;

        public long Address;
        public NodeRole Role = NodeRole.Unknown;
        public bool WasConfigured;
        public bool WasHeard;

        /// <summary>The radio's own name as a JSON string, or null.</summary>
        public string NameJson;

        /// <summary>Each is 0 when it is not known.</summary>
        public long SeenUnixMs;
        public int SupplyMv;
        public int IntervalS;

        public static void FillTables()
        {
            EndsOfNumber = ",}".ToCharArray();
            QuoteAndBackslash = "\"\\".ToCharArray();
        }

        /// <summary>
        /// Reads an info as the gateway writes it. The members are found by native searches, since parsing would take a board a
        /// second for each node. A payload that something else wrote gives only the address.
        /// </summary>
        public static EarlierNode OfInfo(long address, byte[] payload)
        {
            try
            {
                return Parse(address, payload.Length > MaxInfoBytes ? "" : System.Text.Encoding.UTF8.GetString(payload, 0, payload.Length));
            }
            catch (Exception)
            {
                // Each runtime throws its own types for bad UTF-8, numbers and dates.
                return new EarlierNode { Address = address };
            }
        }

        private static EarlierNode Parse(long address, string info)
        {
            // Only a node of the config has a position. A quote inside a name is escaped, so no name can pass for a key.
            var node = new EarlierNode { Address = address, WasConfigured = After(info, ",\"lat\":") != null };
            string role = After(info, ",\"role\":\"") ?? "";
            for (NodeRole each = NodeRole.Coordinator; each <= NodeRole.EndDevice; each++)
            {
                node.Role = role.StartsWith(NodeInfo.RoleName(each)) ? each : node.Role;
            }

            string name = After(info, ",\"name\":\"");
            node.NameJson = name == null ? null : JsonText.Quote(JsonValue.Of("\"" + name.Substring(0, EndOfText(name) + 1)).AsText());

            string supply = After(info, ",\"supply_mv\":");
            node.SupplyMv = supply == null ? 0 : ushort.Parse(supply.Substring(0, supply.IndexOfAny(EndsOfNumber)));

            string seen = After(info, ",\"last_seen\":\"");
            node.WasHeard = seen != null;
            node.SeenUnixMs = seen == null ? 0 : UnixMs(seen);
            return node;
        }

        private static string After(string text, string key)
        {
            int at = text.IndexOf(key);
            return at < 0 ? null : text.Substring(at + key.Length);
        }

        /// <summary>The place of the first quote that is not escaped.</summary>
        private static int EndOfText(string text)
        {
            int at = text.IndexOfAny(QuoteAndBackslash);
            while (text[at] != '"')
            {
                at = text.IndexOfAny(QuoteAndBackslash, at + 2);
            }

            return at;
        }

        private static long UnixMs(string iso)
        {
            var time = new DateTime(
                int.Parse(iso.Substring(0, 4)),
                int.Parse(iso.Substring(5, 2)),
                int.Parse(iso.Substring(8, 2)),
                int.Parse(iso.Substring(11, 2)),
                int.Parse(iso.Substring(14, 2)),
                int.Parse(iso.Substring(17, 2)),
                int.Parse(iso.Substring(20, 3)));
            long unixMs = (time.Ticks - UnixEpochTicks) / TimeSpan.TicksPerMillisecond;
            return unixMs < 0 ? 0 : unixMs;
        }
    }
}
