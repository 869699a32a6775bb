namespace Ceibo.Panel
{
    internal enum ButtonEvent
    {
        None,

        /// <summary>The button has gone down. One of the next two follows, unless the press is dismissed.</summary>
        Down,
        ShortPress,
        LongPress,

        /// <summary>A long press has been held on.</summary>
        VeryLongPress,
    }
}
