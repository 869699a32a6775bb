namespace Ceibo.Delivery
{
    internal enum RunState
    {
        Running,

        /// <summary>Saying goodbye to the broker, after which the board restarts.</summary>
        Restarting,

        /// <summary>Saying goodbye to the broker, after which the host ends.</summary>
        Stopping,

        /// <summary>Everything is on flash, and polls do nothing.</summary>
        Stopped,
    }
}
