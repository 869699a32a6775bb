using System.Collections;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Says whether a rule may raise an alarm now: it must be within its hours, and not disarmed. Every doubt is settled in favour
    /// of the alarm. What is disarmed is kept on flash, with its end by the wall clock and, for a start without one, the time left.
    /// </summary>
    internal sealed class Arming : IHealthSource
    {
        public const int MaxEntries = 16;

        private const byte Version = 1;
        private const int MaxFileBytes = 64 * 1024;
        private const int SaveGapMs = 5 * 60000;

        // A start saves this soon too, so that a run of short ones uses the time up as well.
        private const int SaveSoonMs = 10000;

        private readonly GatewayConfig _config;
        private readonly IUplink _uplink;
        private readonly ILog _log;
        private readonly SlotFile _file;
        private readonly ArrayList _entries = new ArrayList();
        private long _saveAtMs = long.MaxValue;

        public Arming(GatewayConfig config, IUplink uplink, IFileStore files, ILog log, long nowMs)
        {
            _config = config;
            _uplink = uplink;
            _log = log;
            _file = new SlotFile(files, "disarmed", Version);
            if (_file.Read() is byte[] stored)
            {
                Load(stored, nowMs);
                _saveAtMs = nowMs + SaveSoonMs;
                Tick(nowMs);
            }
        }

        public bool IsArmed(RuleConfig rule, long address, long nowMs)
        {
            for (int i = 0; i < _entries.Count; i++)
            {
                var entry = (Disarmament)_entries[i];
                if (entry.Rule == rule.Name && nowMs < entry.EndMs && entry.Covers(address))
                {
                    return false;
                }
            }

            long unixMs = rule.Between == null ? 0 : _uplink.ToUnixMs(nowMs);
            return unixMs == 0 || rule.Between.Includes(unixMs, _config.UtcOffsetMinutes);
        }

        /// <summary>
        /// Disarms a rule from now on, or arms it for 0 seconds. Null stands for all nodes. The latest word on a node holds.
        /// </summary>
        public void Set(string rule, long[] nodes, int forS, long nowMs)
        {
            int kept = 0;
            foreach (Disarmament entry in _entries)
            {
                if (entry.Rule == rule && entry.Nodes == null && nodes != null && entry.EndMs > nowMs + (forS * 1000L))
                {
                    throw new BadInputException(
                        "The rule " + rule + " is disarmed on every node. Arm it on all, then disarm it on those that need it.");
                }

                kept += entry.Rule == rule && (nodes == null || (entry.Nodes != null && entry.IsWithin(nodes))) ? 0 : 1;
            }

            if (forS > 0 && kept >= MaxEntries)
            {
                throw new BadInputException(
                    "At most " + JsonText.Whole(MaxEntries) + " requests to disarm can be in force. Arm a rule first.");
            }

            for (int i = _entries.Count - 1; i >= 0; i--)
            {
                var entry = (Disarmament)_entries[i];
                if (entry.Rule == rule && (nodes == null || (entry.Nodes != null && !entry.Exclude(nodes))))
                {
                    _entries.RemoveAt(i);
                }
            }

            if (forS > 0)
            {
                long endMs = nowMs + (forS * 1000L);
                _entries.Add(new Disarmament { Rule = rule, Nodes = nodes, EndMs = endMs, EndUnixMs = _uplink.ToUnixMs(endMs) });
            }

            Changed(rule, forS > 0 ? " is disarmed for " + JsonText.Whole(forS) + " s" : " is armed", nodes, nowMs);
        }

        /// <summary>Call it about once a second.</summary>
        public void Tick(long nowMs)
        {
            for (int i = _entries.Count - 1; i >= 0; i--)
            {
                var entry = (Disarmament)_entries[i];
                FollowWallClock(entry, nowMs);
                if (nowMs >= entry.EndMs)
                {
                    _entries.RemoveAt(i);
                    Changed(entry.Rule, " is armed again", entry.Nodes, nowMs);
                }
            }

            if (nowMs >= _saveAtMs)
            {
                Save(nowMs);
            }
        }

        public string ToJson(long nowMs)
        {
            string list = "";
            for (int i = 0; i < _entries.Count; i++)
            {
                var entry = (Disarmament)_entries[i];
                list = JsonText.Append(list, entry.Describe(nowMs).Plain("until", _uplink.FormatTime(entry.EndMs)).ToString());
            }

            return "[" + list + "]";
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs) => health.Raw("disarmed", ToJson(nowMs));

        // The time that the gateway was off is known only once the wall clock is set. That can bring the end forward, never put it off.
        private void FollowWallClock(Disarmament entry, long nowMs)
        {
            long unixMs = _uplink.ToUnixMs(nowMs);
            if (unixMs != 0 && entry.EndUnixMs == 0)
            {
                entry.EndUnixMs = _uplink.ToUnixMs(entry.EndMs);
                _saveAtMs = nowMs;
            }
            else if (unixMs != 0 && nowMs + entry.EndUnixMs - unixMs < entry.EndMs)
            {
                entry.EndMs = nowMs + entry.EndUnixMs - unixMs;
            }
        }

        private void Changed(string rule, string news, long[] nodes, long nowMs)
        {
            _log.Write("The rule " + rule + news + (nodes == null ? "." : " on " + JsonText.Whole(nodes.Length) + " of its nodes."));
            _uplink.RequestHealth();
            Save(nowMs);
        }

        private void Save(long nowMs)
        {
            string list = "";
            foreach (Disarmament entry in _entries)
            {
                list = JsonText.Append(list, entry.Describe(nowMs).Whole("until_unix_ms", entry.EndUnixMs).ToString());
            }

            bool saved = list == "" ? _file.Delete() : _file.Write(Utf8.Encode("{\"disarmed\":[" + list + "]}"));
            _saveAtMs = !saved ? nowMs + SaveSoonMs : list == "" ? long.MaxValue : nowMs + SaveGapMs;
        }

        private void Load(byte[] stored, long nowMs)
        {
            try
            {
                JsonSection root = JsonSection.Of(JsonGuard.Check(stored, MaxFileBytes), null);
                JsonValue[] items = root.List("disarmed", MaxEntries);
                for (int i = 0; i < items.Length; i++)
                {
                    var entry = Disarmament.Read(root.Item("disarmed", items, i), nowMs);
                    if (_config.HasRule(entry.Rule))
                    {
                        _entries.Add(entry);
                    }
                }
            }
            catch (BadInputException)
            {
                _log.Write("The list of disarmed rules cannot be read, so they are armed.");
            }
        }
    }
}
