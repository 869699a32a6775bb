namespace Ceibo.Diagnosis
{
    /// <summary>What an alarm is about: a node, a link or the site. It holds the state of each of its alarms in one number.</summary>
    internal abstract class AlarmSubject
    {
        /// <summary>Only <see cref="AlarmLatch"/> reads and writes this.</summary>
        public abstract int AlarmStates { get; set; }

        /// <summary>The alarm's <c>subject</c>.</summary>
        public abstract string Id { get; }

        /// <summary>The words that start a message about it.</summary>
        public abstract string Name { get; }
    }
}
