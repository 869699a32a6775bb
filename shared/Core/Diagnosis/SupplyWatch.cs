using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Raises an alarm when a node's supply reads low twice in a row; one reading may be the dip of a transmission.</summary>
    internal sealed class SupplyWatch
    {
        private const int HysteresisMv = 150;
        private const int ReportsWithoutSupply = 8;

        private readonly DiagnosisContext _context;
        private readonly AlarmLatch _low;

        public SupplyWatch(DiagnosisContext context)
        {
            _context = context;
            _low = new AlarmLatch(context, AlarmKind.LowSupply, 1, " has enough supply voltage again.");
        }

        public void OnRead(Node node, long nowMs)
        {
            var health = NodeDiagnosis.Of(node);
            int limitMv = _context.Limits.LowSupplyMv;
            bool low = node.SupplyMv < limitMv;
            health.Flags = _low.Judge(
                health.Flags, null, node, low && health.Has(NodeDiagnosis.SupplyLow), node.SupplyMv >= limitMv + HysteresisMv);
            health.Set(NodeDiagnosis.SupplyLow, low);
            if (health.Rhythm != null)
            {
                health.Rhythm.SinceSupply = 0;
            }

            if (_low.IsDue)
            {
                JsonFields evidence = new JsonFields().Whole("supply_mv", node.SupplyMv).Whole("limit_mv", limitMv);
                _low.Raise(Severity.Warning, " is low on supply voltage. Change its battery, or check its solar panel.", evidence);
            }
        }

        /// <summary>A sleeping node tells its supply only while that is below V+, so a fresh battery shows as reports without it.</summary>
        public void Review(Node node)
        {
            var health = NodeDiagnosis.Of(node);
            if (health.Rhythm != null && health.Rhythm.SinceSupply >= ReportsWithoutSupply)
            {
                health.Flags = _low.Judge(health.Flags, null, node, false, true) & ~NodeDiagnosis.SupplyLow;
                node.SupplyMv = 0;
            }
        }
    }
}
