namespace Ceibo.Contracts
{
    /// <summary>The raised alarms as a whole, for the parts that change what they are about.</summary>
    internal interface IRaisedAlarms
    {
        /// <summary>The severity of the worst alarm now raised, or null when there is none.</summary>
        string HighestSeverity { get; }

        /// <summary>Adds a judge of the alarms that an earlier boot left. Call it before the first poll.</summary>
        void AddReviewer(IAlarmReviewer reviewer);

        /// <summary>Clears every alarm about a node, and about its links.</summary>
        void ClearAbout(string addressHex, string message, long nowMs);

        /// <summary>Has <c>alarms/active</c> sent again, because a name or a position in it has changed.</summary>
        void Refresh();
    }
}
