namespace Ceibo.Config
{
    /// <summary>The thresholds of the link and node alarms.</summary>
    internal sealed class AlarmConfig
    {
        public int BelowModelDb = 10;

        /// <summary>The size of drop from a link's baseline that the cumulative sum is tuned to catch.</summary>
        public int DegradedDb = 10;

        /// <summary>The standard deviation of one link's RSSI, in thousandths of a decibel.</summary>
        public int ScatterMdb = 4500;
        public int LowMarginDb = 3;
        public int WeakLqi = 120;
        public int AsymmetryLqi = 100;
        public int DeliveryPercent = 80;
        public int SiteAttenuationDb = 5;

        /// <summary>
        /// For how long a router may fail its probes. It outlasts the minute that the mesh takes to route around a dead one.
        /// </summary>
        public int OfflineS = 100;

        /// <summary>Reports that a sleeping node may miss in a row.</summary>
        public int MissedReports = 3;
        public int LowSupplyMv = 2700;
        public int RadioSilentS = 60;
    }
}
