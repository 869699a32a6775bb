using Ceibo.Ports;

namespace Ceibo.Panel
{
    /// <summary>Plays a row of equal flashes on the LED.</summary>
    internal sealed class Led
    {
        /// <summary>When <see cref="Step"/> is next due.</summary>
        public long NextMs;

        private readonly IBoard _board;
        private int _edgesLeft;
        private int _litMs;
        private int _darkMs;
        private int _pauseMs;

        public Led(IBoard board)
        {
            _board = board;
        }

        /// <summary>Replaces whatever is playing. The LED stays dark for <paramref name="pauseMs"/> after the last flash.</summary>
        public void Play(int flashes, int litMs, int darkMs, int pauseMs, long startMs)
        {
            _board.SetLed(false);
            _edgesLeft = 2 * flashes;
            _litMs = litMs;
            _darkMs = darkMs;
            _pauseMs = pauseMs;
            NextMs = startMs;
        }

        /// <summary>Returns false when there is nothing left to play.</summary>
        public bool Step(long nowMs)
        {
            if (_edgesLeft == 0)
            {
                return false;
            }

            bool lit = --_edgesLeft % 2 == 1;
            _board.SetLed(lit);
            NextMs = nowMs + (lit ? _litMs : _edgesLeft == 0 ? _pauseMs : _darkMs);
            return true;
        }
    }
}
