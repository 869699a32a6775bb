using System;
using Ceibo.Ports;

namespace Ceibo.Supervision
{
    /// <summary>
    /// Restarts a gateway whose loop has stalled or thrown, since the runtime has no watchdog for managed code.
    /// The loop's thread calls <see cref="Beat"/> and <see cref="Fail"/>, and another calls <see cref="Check"/>.
    /// </summary>
    internal sealed class Supervisor
    {
        public const int CheckIntervalMs = 1000;

        /// <summary>
        /// Checks are counted rather than seconds, because a TLS handshake or a laptop's sleep stops both threads,
        /// and that is no stall.
        /// </summary>
        public const int StalledChecks = 60;

        /// <summary>
        /// The first beat has to wait for the config to be read, which takes a board a minute or more for hundreds of nodes.
        /// </summary>
        public const int StartingChecks = 900;

        private readonly GatewayPorts _ports;

        // One writer each and a word wide, so the threads need no lock.
        private int _beats;
        private int _beatsSeen;
        private int _checksLeft = StartingChecks;
        private bool _isStarting = true;
        private bool _hasGivenUp;

        public Supervisor(GatewayPorts ports)
        {
            _ports = ports;
        }

        /// <summary>The loop has finished a poll.</summary>
        public void Beat() => _beats++;

        /// <summary>
        /// Feeds the external watchdog if the loop is yet to start, or has run since the last check. Returns false once it has asked for a
        /// restart.
        /// </summary>
        public bool Check()
        {
            int beats = _beats;
            if (_hasGivenUp)
            {
                return false;
            }

            if (beats != _beatsSeen)
            {
                _beatsSeen = beats;
                _isStarting = false;
                _checksLeft = StalledChecks;
                _ports.Board.FeedWatchdog();
            }
            else if (--_checksLeft <= 0)
            {
                GiveUp("stalled");
            }
            else if (_isStarting)
            {
                _ports.Board.FeedWatchdog();
            }

            return !_hasGivenUp;
        }

        /// <summary>An exception has escaped the loop. Only its type is published, since a message may quote anything.</summary>
        public void Fail(Exception error) => GiveUp("exception: " + error.GetType().Name);

        private void GiveUp(string reason)
        {
            _hasGivenUp = true;
            try
            {
                _ports.Log.Write("Restarting: " + reason);
                new RestartNote { Reason = reason }.Leave(_ports.Files);
            }
            finally
            {
                // Also when there is no memory left for the note.
                _ports.Board.Restart();
            }
        }
    }
}
