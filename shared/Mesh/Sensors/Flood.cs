namespace Ceibo.Sensors
{
    /// <summary>One node's spell of sending too much.</summary>
    internal sealed class Flood
    {
        /// <summary>Readings dropped. It is 0 for a flood from before a restart, until the node overdraws its allowance again.</summary>
        public int Dropped;

        /// <summary>Whether the full list has refused the alarm, which is then to be offered again.</summary>
        public bool IsRefused;
    }
}
