namespace Ceibo.Panel
{
    /// <summary>Turns the bouncing level of the button into presses.</summary>
    internal sealed class Button
    {
        public const int DebounceMs = 30;
        public const int LongPressMs = 2000;
        public const int VeryLongPressMs = 10000;

        // It starts as held, so that a button that is stuck down starts nothing.
        private bool _level = true;
        private bool _down = true;
        private long _levelSinceMs;
        private long _downSinceMs;

        // What the press will be if it is held on, or None once it has done all that it can.
        private ButtonEvent _next;

        public ButtonEvent Sample(bool level, long nowMs)
        {
            if (level != _level)
            {
                _level = level;
                _levelSinceMs = nowMs;
            }
            else if (level != _down && nowMs - _levelSinceMs >= DebounceMs)
            {
                bool isShort = _next == ButtonEvent.LongPress;
                _down = level;
                _next = level ? ButtonEvent.LongPress : ButtonEvent.None;
                _downSinceMs = _levelSinceMs;
                return level ? ButtonEvent.Down : isShort ? ButtonEvent.ShortPress : ButtonEvent.None;
            }
            else if (level && nowMs - _downSinceMs >= (_next == ButtonEvent.LongPress ? LongPressMs : VeryLongPressMs))
            {
                ButtonEvent press = _next;
                _next = press == ButtonEvent.LongPress ? ButtonEvent.VeryLongPress : ButtonEvent.None;
                return press;
            }

            return ButtonEvent.None;
        }

        /// <summary>The press that is going on has done its work, and counts for nothing more.</summary>
        public void Dismiss() => _next = ButtonEvent.None;
    }
}
