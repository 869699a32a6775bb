namespace Ceibo.Board
{
    /// <summary>
    /// Keeps a button press that began and ended between two polls, as one does while a TLS handshake
    /// freezes the loop, and plays it back as a short press. The pin's interrupt reports each press
    /// some time after it happened; a report that follows a press the loop saw for itself is that press.
    /// </summary>
    internal sealed class PressLatch
    {
        public const int ReplayMs = 150;

        // Polls, not time: a freeze holds up the report and the polls alike.
        public const int ReportDelayPolls = 10;

        private bool _reported;
        private bool _replaying;
        private long _replayEndsMs;
        private int _pollsSinceDown = ReportDelayPolls;

        /// <summary>May be called from another thread.</summary>
        public void NotePress()
        {
            _reported = true;
        }

        /// <summary>The level to act on, given the level that the pin has now.</summary>
        public bool Sample(bool down, long nowMs)
        {
            if (down)
            {
                _pollsSinceDown = 0;
            }

            if (_reported)
            {
                _reported = false;
                if (_pollsSinceDown >= ReportDelayPolls)
                {
                    _replaying = true;
                    _replayEndsMs = nowMs + ReplayMs;
                }
            }

            if (_pollsSinceDown < ReportDelayPolls)
            {
                _pollsSinceDown++;
            }

            _replaying = _replaying && nowMs < _replayEndsMs;
            return down || _replaying;
        }
    }
}
