using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Raises <c>sensor_fault</c> for a sensor that is stuck, lies at a rail, or is missing from its node's reports. It looks at a
    /// node's last values about twice a minute, so it adds nothing to the path of a sample.
    /// </summary>
    internal sealed class SensorWatch
    {
        /// <summary>The first of a node's values are the watch's own.</summary>
        public const int NodeSlots = 1;

        /// <summary>An input's last value, and what follows it.</summary>
        public const int InputSlots = 7;

        /// <summary>In <see cref="NodeSensors.Failed"/>, an alarm from before the restart, whose sensors are not known.</summary>
        public const long Inherited = -1;

        private const int LastVisitMs = 0;

        // The value at the last visit; since when it has been that; and at how many visits it was reported again.
        private const int Kept = 1;
        private const int KeptSinceMs = 2;
        private const int Repeats = 3;

        // When it was last reported; the usual time between its reports, or 0; and the visits at which it should have been.
        private const int SeenMs = 4;
        private const int UsualGapMs = 5;
        private const int Misses = 6;

        private const int RailRepeats = 2;
        private const int StuckRepeats = 5;
        private const int FewestMisses = 3;
        private const int MinuteMs = 60000;
        private const int LeastMissingMs = 5 * MinuteMs;

        // In heavy rain a node's reports can be lost for many minutes while a probe, which is tried again, still gets through.
        private const int NoReportsMs = 60 * MinuteMs;

        // A radio samples at least every 65 s, but nothing says how rarely a microcontroller prints a field.
        private const int FirstFieldMissingMs = 15 * MinuteMs;
        private const int LongestUsualGapMs = 360 * MinuteMs;

        private readonly IAlarmSink _alarms;

        public SensorWatch(IAlarmSink alarms)
        {
            _alarms = alarms;
        }

        public static bool IsWatched(SensorConfig sensor) => sensor.StuckS != 0 || sensor.MissingS != 0;

        public void Visit(Node node, NodeSensors state, long nowMs)
        {
            double[] values = state.Values;
            bool isOnline = node.Has(NodeFlags.Online);
            bool isFirst = values[LastVisitMs] == 0;
            bool isHeard = node.LastSeenMs >= values[LastVisitMs];
            long failed = 0;
            bool isInDoubt = false;
            foreach (Input input in state.Plan.Inputs)
            {
                if (!IsWatched(input.Sensor))
                {
                    continue;
                }

                int at = input.At;
                if (isFirst || !isOnline)
                {
                    // A silent node is another alarm's business, and its silence is not held against its sensors.
                    values[at + SeenMs] = nowMs;
                    values[at + Kept] = isFirst ? NodeSensors.NoValue : values[at + Kept];
                }

                if ((state.Fresh & input.Bit) != 0)
                {
                    NoteReport(input, values, nowMs);
                }
                else if (state.Fresh != 0 || (isHeard && IsExpectedAlone(input, values, nowMs)))
                {
                    values[at + Misses]++;
                }

                failed |= FaultOf(node, input, values, nowMs) == null ? 0 : input.Bit;
                isInDoubt |= state.Failed == Inherited && !HasProvedItself(input, values);
            }

            values[LastVisitMs] = nowMs + 1;
            state.Fresh = 0;
            if (isOnline && failed != state.Failed)
            {
                Announce(node, state, failed, isInDoubt, nowMs);
            }
        }

        private static void NoteReport(Input input, double[] values, long nowMs)
        {
            int at = input.At;
            bool isFirst = values[at + Kept] == NodeSensors.NoValue;
            if (!isFirst)
            {
                // The gap is learnt at once and forgotten slowly, since a sleeper's reports come in bursts.
                double gapMs = nowMs - values[at + SeenMs];
                double fadedMs = values[at + UsualGapMs] * 0.875;
                values[at + UsualGapMs] = gapMs > LongestUsualGapMs ? LongestUsualGapMs : gapMs > fadedMs ? gapMs : fadedMs;
            }

            values[at + SeenMs] = nowMs;
            values[at + Misses] = 0;

            // A pin at ground still flickers by a count or two.
            double value = values[at] <= SensorConfig.GroundCount && input.Sensor.HasRails ? 0 : values[at];
            if (value == values[at + Kept])
            {
                values[at + Repeats]++;
                return;
            }

            // The time is negative while the value is still the first of this boot.
            values[at + Kept] = value;
            values[at + KeptSinceMs] = isFirst ? -nowMs - 1 : nowMs;
            values[at + Repeats] = 0;
        }

        // Whether to miss it when its node answers probes and sends nothing. A digital pin may be reported only when it changes.
        private static bool IsExpectedAlone(Input input, double[] values, long nowMs) =>
            input.Sensor.MissingS > 0
            || (values[input.At + UsualGapMs] > 0 && !input.Sensor.IsDigital && nowMs - values[input.At + SeenMs] >= NoReportsMs);

        private static bool IsAtRail(Input input, double value) => input.Sensor.HasRails && (value == 0 || value >= SensorConfig.TopCount);

        private static double KeptForMs(Input input, double[] values, long nowMs)
        {
            double sinceMs = values[input.At + KeptSinceMs];
            return nowMs - (sinceMs < 0 ? -sinceMs : sinceMs);
        }

        /// <summary>The fault's name in the evidence, or null.</summary>
        private static string FaultOf(Node node, Input input, double[] values, long nowMs)
        {
            int at = input.At;
            SensorConfig sensor = input.Sensor;
            if (values[at + Misses] >= FewestMisses && sensor.MissingS != 0
                && nowMs - values[at + SeenMs] >= MissingMs(node, input, values))
            {
                return "missing";
            }

            // A digital sensor at rest is sound for as long as nobody passes, and one that is active need not say so again.
            bool mayBeStuck = sensor.IsDigital ? values[at + Kept] == 1 : values[at + Repeats] >= StuckRepeats;
            return values[at + Repeats] >= RailRepeats && IsAtRail(input, values[at + Kept]) ? "rail"
                : mayBeStuck && sensor.StuckS != 0 && KeptForMs(input, values, nowMs) >= sensor.StuckS * 1000.0 ? "stuck"
                : null;
        }

        private static double MissingMs(Node node, Input input, double[] values)
        {
            double gapMs = values[input.At + UsualGapMs];
            double leastMs = gapMs == 0 && input.Sensor.Field != null ? FirstFieldMissingMs : LeastMissingMs;
            double setMs = 1000.0 * (node.ReportIntervalS != 0 || node.Config == null ? node.ReportIntervalS : node.Config.ReportIntervalS);
            double threeGapsMs = FewestMisses * (setMs > gapMs ? setMs : gapMs);
            return input.Sensor.MissingS > 0 ? input.Sensor.MissingS * 1000.0 : threeGapsMs > leastMs ? threeGapsMs : leastMs;
        }

        // The clocks of a fault start again at a restart, so an alarm from before it lasts until each sensor has shown life.
        private static bool HasProvedItself(Input input, double[] values)
        {
            double value = values[input.At + Kept];
            return value == NodeSensors.NoValue
                ? input.Sensor.MissingS == 0
                : input.Sensor.StuckS == 0
                    || (input.Sensor.IsDigital ? value == 0 : values[input.At + KeptSinceMs] >= 0 && !IsAtRail(input, value));
        }

        private static string Explain(string fault, Input input, double[] values, long nowMs)
        {
            SensorConfig sensor = input.Sensor;
            if (fault == "missing")
            {
                return sensor.Name + " has been missing from its reports for " + Span(nowMs - values[input.At + SeenMs]);
            }

            string value = sensor.IsDigital ? "on" : sensor.Show(input.ValueOf(values[input.At]));
            return fault == "stuck" ? sensor.Name + " has been stuck at " + value + " for " + Span(KeptForMs(input, values, nowMs))
                : values[input.At + Kept] == 0 ? sensor.Name + " gives no voltage, which reads as " + value
                : sensor.Name + " stays at the top of its range, " + value + ", from real heat or damp or from a short circuit";
        }

        private static string Span(double ms) =>
            ms < 120 * MinuteMs ? JsonText.Number(ms / MinuteMs, 0) + " min" : JsonText.Number(ms / (60 * MinuteMs), 0) + " hours";

        private void Announce(Node node, NodeSensors state, long failed, bool isInDoubt, long nowMs)
        {
            if (failed == 0 && isInDoubt && _alarms.IsRaised(AlarmKind.SensorFault, node.Hex))
            {
                // Stating it again keeps it from expiring.
                _alarms.Raise(AlarmKind.SensorFault, node.Hex, node.Name + " has a sensor that has failed.", null, nowMs);
                return;
            }

            // A raised alarm keeps its words, so one about other sensors has to take its place.
            if (failed == 0 || (state.Failed != 0 && state.Failed != Inherited))
            {
                string news = failed == 0 ? ": its sensors work again." : ": the list of its failed sensors has changed.";
                _alarms.Clear(AlarmKind.SensorFault, node.Hex, node.Name + news, nowMs);
            }

            // One that the full list refuses is offered again at the next visit.
            state.Failed = failed != 0 && Raise(node, state, failed, nowMs) ? failed : 0;
        }

        private bool Raise(Node node, NodeSensors state, long failed, long nowMs)
        {
            JsonFields evidence = null;
            string found = "";
            foreach (Input input in state.Plan.Inputs)
            {
                if ((failed & input.Bit) != 0)
                {
                    string fault = FaultOf(node, input, state.Values, nowMs);
                    found += (evidence == null ? "" : "; ") + Explain(fault, input, state.Values, nowMs);
                    evidence ??= new JsonFields()
                        .Text("sensor", input.Sensor.Name)
                        .Plain("fault", fault)
                        .Raw("value", fault == "missing" ? null : JsonText.Number(input.ValueOf(state.Values[input.At]), 6))
                        .Text("unit", input.Sensor.Unit);
                }
            }

            string message = node.Name + ": " + found + ". Rules cannot rely on it. Check the sensor, its wiring and the node's settings.";
            return _alarms.Raise(AlarmKind.SensorFault, node.Hex, message, evidence, nowMs);
        }
    }
}
