namespace Ceibo.Ports
{
    internal interface IClock
    {
        /// <summary>Milliseconds since the host started. It never steps, and every timer runs on it.</summary>
        long MonotonicMs { get; }

        /// <summary>
        /// Milliseconds since 1970 UTC as the host believes: near zero until it is set, and free to step. Only for stamping.
        /// </summary>
        long UnixMs { get; }
    }
}
