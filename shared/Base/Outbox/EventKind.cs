namespace Ceibo.Outbox
{
    /// <summary>One kind of event. Each has a queue of its own in the outbox.</summary>
    internal sealed class EventKind
    {
        public static EventKind Reading;
        public static EventKind Result;
        public static EventKind Alarm;

        /// <summary>Every kind, at the index of its <see cref="Number"/>.</summary>
        public static EventKind[] All;

        /// <summary>What stands for it on flash, so it never changes.</summary>
        public readonly int Number;

        /// <summary>A full flash gives up the lowest priority first, and never gives up an event for one of a lower priority.</summary>
        public readonly int Priority;

        /// <summary>As a <c>loss</c> event names it.</summary>
        public readonly string Name;

        /// <summary>What the names of its files start with.</summary>
        public readonly string FilePrefix;

        private EventKind(int number, int priority, string name, string filePrefix)
        {
            Number = number;
            Priority = priority;
            Name = name;
            FilePrefix = filePrefix;
        }

        public static void FillTables()
        {
            Reading = new EventKind(number: 0, priority: 1, "reading", "readings");
            Result = new EventKind(number: 1, priority: 2, "range_test_result", "results");
            Alarm = new EventKind(number: 2, priority: 3, "alarm", "alarms");
            All = new EventKind[] { Reading, Result, Alarm };
        }

        public override string ToString() => Name;
    }
}
