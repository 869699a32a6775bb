using System.Collections;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>
    /// The nodes that wait for something: a hold, an alarm's clearing or a flood's end. Each is looked at about once a second.
    /// </summary>
    internal sealed class NodeTimers
    {
        /// <summary>When to call <see cref="ReviewNext"/>.</summary>
        public long DueMs = long.MaxValue;

        private const int RoundMs = 1000;

        private readonly FloodLimit _limit;
        private readonly Queue _waiting = new Queue();

        public NodeTimers(FloodLimit limit)
        {
            _limit = limit;
        }

        public void Add(Node node, NodeSensors state)
        {
            if (!state.IsWaiting)
            {
                state.IsWaiting = true;
                _waiting.Enqueue(node);
                DueMs = 0;
            }
        }

        public void ReviewNext(long nowMs)
        {
            // A node may have been forgotten since it joined the queue.
            var node = (Node)_waiting.Dequeue();
            if (node.Sensors is NodeSensors state && state.IsWaiting)
            {
                // A flooding node's alarms stand until it slows down, or a chattering input would flood the alarms too.
                bool isFlooding = _limit.Review(node, state, nowMs);
                state.IsWaiting = state.ReviewRules(node, !isFlooding, nowMs) || isFlooding;
                if (state.IsWaiting)
                {
                    _waiting.Enqueue(node);
                }
            }

            DueMs = _waiting.Count == 0 ? long.MaxValue : nowMs + (RoundMs / _waiting.Count);
        }
    }
}
