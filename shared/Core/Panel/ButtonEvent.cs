namespace Ceibo.Panel
{
    internal enum ButtonEvent
    {
        None,

        /// <summary>The button has gone down. One of the other two follows, unless the press is dismissed.</summary>
        Down,
        ShortPress,
        LongPress,
    }
}
