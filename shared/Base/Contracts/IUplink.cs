namespace Ceibo.Contracts
{
    /// <summary>What the rest of the gateway may know of, and ask of, the broker connection.</summary>
    internal interface IUplink
    {
        bool IsConnected { get; }

        /// <summary>Whether the broker has acknowledged anything since this start.</summary>
        bool HasReachedBroker { get; }

        /// <summary>Why the last attempt failed or the last connection ended, or null while connected and before any failure.</summary>
        string LastFailure { get; }

        /// <summary>
        /// Sends a message that is worthless later, such as progress. It is dropped when there is no connection or no room.
        /// </summary>
        void SendTransient(string topic, string payload);

        /// <summary>Has <c>health</c> sent ahead of its time, because something in it has changed.</summary>
        void RequestHealth();

        /// <summary>A monotonic instant as ISO 8601 UTC, or null while the wall clock is not set.</summary>
        string FormatTime(long monotonicMs);

        /// <summary>A monotonic instant as Unix milliseconds, or 0 while the wall clock is not set.</summary>
        long ToUnixMs(long monotonicMs);
    }
}
