using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Raises an alarm when a node's supply reads low twice in a row; one reading may be the dip of a transmission.</summary>
    internal sealed class SupplyWatch
    {
        private const int HysteresisMv = 150;
        private const int WakesWithoutSupply = 8;

        private readonly DiagnosisContext _context;
        private readonly AlarmLatch _low;

        public SupplyWatch(DiagnosisContext context)
        {
            _context = context;
            _low = context.NodeAlarms.Add(AlarmKind.LowSupply, " has enough supply voltage again.");
        }

        public void OnRead(Node node, long nowMs)
        {
            var state = NodeDiagnosis.Of(node);
            int limitMv = _context.Limits.LowSupplyMv;
            bool low = node.SupplyMv < limitMv;
            if (_low.Judge(state, low && state.Has(NodeDiagnosis.SupplyLow), node.SupplyMv >= limitMv + HysteresisMv))
            {
                JsonFields evidence = new JsonFields().Whole("supply_mv", node.SupplyMv).Whole("limit_mv", limitMv);
                _low.Raise(state, " is low on supply voltage. Change its battery, or check its solar panel.", evidence);
            }

            state.Set(NodeDiagnosis.SupplyLow, low);
            if (state.Rhythm != null)
            {
                state.Rhythm.SinceSupply = 0;
            }
        }

        /// <summary>A sleeping node tells its supply only while that is below V+, so a fresh battery shows as reports without it.</summary>
        public void ReviewSleeper(NodeDiagnosis state)
        {
            if (state.Rhythm.SinceSupply >= WakesWithoutSupply)
            {
                _low.Clear(state);
                state.Set(NodeDiagnosis.SupplyLow, false);
                state.Node.SupplyMv = 0;
            }
        }
    }
}
