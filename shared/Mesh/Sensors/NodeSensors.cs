using Ceibo.Config;

namespace Ceibo.Sensors
{
    /// <summary>
    /// What is remembered of one node's readings. A field costs a heap cell and an array item a third of one, so the rules share two
    /// arrays.
    /// </summary>
    internal sealed class NodeSensors
    {
        /// <summary>When the node's allowance will be whole again, in milliseconds × the limit.</summary>
        public long AllowanceWholeAt;

        /// <summary>Readings dropped since it began to flood; 0 while it does not.</summary>
        public int Dropped;

        /// <summary>It is in the queue of nodes that have a timer running.</summary>
        public bool IsWaiting;

        /// <summary>The sensor of each condition of each rule; null for a rule that does not apply to this node.</summary>
        public SensorConfig[] Inputs;

        /// <summary>Each <see cref="Rule"/> owns a few of these.</summary>
        public long[] State;
    }
}
