using System;
using System.Collections;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Ports;

namespace Ceibo.Delivery
{
    /// <summary>Gathers <c>health</c> from every part. As a regular message it also proves that an idle connection is alive.</summary>
    internal sealed class HealthTopic : IStateSource
    {
        public const int IntervalMs = 60000;

        private const int MinGapMs = 1000;

        private readonly ArrayList _sources = new ArrayList();
        private readonly IBoard _board;
        private readonly EventStamper _stamper;
        private readonly string _restartReason;
        private readonly int _instance;
        private readonly long _startMs;
        private long _dueMs;
        private long _earliestMs;

        public HealthTopic(IBoard board, EventStamper stamper, string restartReason, int instance, long nowMs)
        {
            _board = board;
            _stamper = stamper;
            _restartReason = restartReason;
            _instance = instance;
            _startMs = nowMs;
        }

        /// <summary>Text that this start's messages hold and no other gateway's do, even one with the same boot number.</summary>
        public string OwnMark => "\"instance\":" + _instance.ToString() + ",";

        public void Add(IHealthSource source) => _sources.Add(source);

        public void Invalidate() => _dueMs = _earliestMs;

        public Publication TakeNext(long nowMs)
        {
            if (nowMs < _dueMs)
            {
                return null;
            }

            _dueMs = nowMs + IntervalMs;
            _earliestMs = nowMs + MinGapMs;
            long freeBytes = _board.FreeMemoryBytes;
            Version version = typeof(HealthTopic).Assembly.GetName().Version;
            var counters = new JsonFields();
            JsonFields health = new JsonFields()
                .Text("time", _stamper.Clock.Format(nowMs))
                .Whole("boot", _stamper.Boot)
                .Whole("instance", _instance)
                .Whole("uptime_s", (nowMs - _startMs) / 1000)
                .Raw("free_memory_bytes", freeBytes < 0 ? null : freeBytes.ToString())
                .Text("restart_reason", _restartReason)
                .Text("version", version.Major.ToString() + "." + version.Minor.ToString() + "." + version.Build.ToString());
            foreach (IHealthSource source in _sources)
            {
                source.Describe(health, counters, nowMs);
            }

            return new Publication("health", health.Nested("counters", counters).ToString());
        }
    }
}
