using System.Collections;

namespace Ceibo.Alarms
{
    /// <summary>What earlier boots left of their alarms.</summary>
    internal sealed class AlarmHistory
    {
        /// <summary>The saved list, followed by the raisings and clearings that came after it.</summary>
        public readonly ArrayList Alarms = new ArrayList();

        /// <summary>The id of the last alarm event among them.</summary>
        public long LatestId;

        /// <summary>Whether any came after the saved list.</summary>
        public bool IsAheadOfList;
    }
}
