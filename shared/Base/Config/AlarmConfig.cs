using Ceibo.Json;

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

        private const int DayS = 86400;

        public void Read(JsonSection section)
        {
            section.Allow(
                "below_model_db", "degraded_db", "low_margin_db", "weak_lqi", "asymmetry_lqi", "delivery_percent",
                "site_attenuation_db", "scatter_db", "offline_s", "missed_reports", "low_supply_mv", "radio_silent_s");
            BelowModelDb = section.Whole("below_model_db", BelowModelDb, 1, 100);
            DegradedDb = section.Whole("degraded_db", DegradedDb, 3, 100);
            LowMarginDb = section.Whole("low_margin_db", LowMarginDb, 0, 60);
            WeakLqi = section.Whole("weak_lqi", WeakLqi, 0, 255);
            AsymmetryLqi = section.Whole("asymmetry_lqi", AsymmetryLqi, 1, 255);
            DeliveryPercent = section.Whole("delivery_percent", DeliveryPercent, 0, 100);
            SiteAttenuationDb = section.Whole("site_attenuation_db", SiteAttenuationDb, 1, 100);
            ScatterMdb = (int)(section.Number("scatter_db", ScatterMdb / 1000.0, 0.5, 15) * 1000);
            OfflineS = section.Whole("offline_s", OfflineS, 5, DayS);
            MissedReports = section.Whole("missed_reports", MissedReports, 1, 100);
            LowSupplyMv = section.Whole("low_supply_mv", LowSupplyMv, 0, 3600);
            RadioSilentS = section.Whole("radio_silent_s", RadioSilentS, 5, 3600);
        }
    }
}
