namespace Ceibo.Panel
{
    /// <summary>Turns the bouncing level of the button into presses.</summary>
    internal sealed class Button
    {
        public const int DebounceMs = 30;
        public const int LongPressMs = 2000;

        // It starts as held, so that a button that is stuck down starts nothing.
        private bool _level = true;
        private bool _down = true;
        private bool _dismissed = true;
        private long _levelSinceMs;
        private long _downSinceMs;

        public ButtonEvent Sample(bool level, long nowMs)
        {
            if (level != _level)
            {
                _level = level;
                _levelSinceMs = nowMs;
            }
            else if (level != _down && nowMs - _levelSinceMs >= DebounceMs)
            {
                bool counts = !_dismissed;
                _down = level;
                _dismissed = !level;
                _downSinceMs = _levelSinceMs;
                return level ? ButtonEvent.Down : counts ? ButtonEvent.ShortPress : ButtonEvent.None;
            }
            else if (level && !_dismissed && nowMs - _downSinceMs >= LongPressMs)
            {
                _dismissed = true;
                return ButtonEvent.LongPress;
            }

            return ButtonEvent.None;
        }

        /// <summary>The press that is going on has done its work, and counts as neither short nor long.</summary>
        public void Dismiss() => _dismissed = true;
    }
}
