using System.Text;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Propagation;

namespace Ceibo.Config
{
    /// <summary>
    /// Turns a config file into a <see cref="GatewayConfig"/>. The board, <c>ceibo check</c> and remote changes all validate here.
    /// </summary>
    internal static class ConfigReader
    {
        /// <summary>Room for 500 nodes that each list their sensors, indented and in UTF-16.</summary>
        public const int MaxBytes = 1024 * 1024;

        private const int Version = 1;
        private const int MaxIdentifierLength = 48;
        private const int DayS = 86400;

        /// <summary>Throws <see cref="BadInputException"/> at the first fault.</summary>
        public static GatewayConfig Read(byte[] bytes, IJsonParser parser)
        {
            JsonSection root = JsonSection.Parse(bytes, MaxBytes, parser);
            if (root.Whole("version", Version, 1, 1000) != Version)
            {
                throw root.Error("version", "is newer than this gateway, which reads version 1. Update the gateway.");
            }

            root.Allow(
                "$schema", "version", "gateway", "broker", "radio", "pins", "model", "monitor", "alarms", "range_test",
                "limits", "coordinator", "sensors", "nodes", "links", "rules", "home_assistant");
            root.Require("gateway", "\"prosperina\"");

            var config = new GatewayConfig();
            config.Name = Identifier(root, "gateway");
            BrokerReader.Read(root.Section("broker"), config.Broker);
            ReadRadio(root.Section("radio"), config.Radio);
            PinReader.Read(root.Section("pins"), config.Pins);
            config.Model = ReadModel(root.Section("model"));
            ReadMonitor(root.Section("monitor"), config.Monitor);
            ReadAlarms(root.Section("alarms"), config.Alarms);
            config.RangeTest = ReadRangeTest(root.Section("range_test"));
            ReadLimits(root.Section("limits"), config.Limits);
            MeshReader.Read(root, config);
            config.Rules = RuleReader.Read(root, config);

            JsonSection homeAssistant = root.Section("home_assistant");
            homeAssistant.Allow("enabled", "discovery_prefix");
            config.HomeAssistant = homeAssistant.Flag("enabled", false);
            config.DiscoveryPrefix = Identifier(homeAssistant, "discovery_prefix") ?? config.DiscoveryPrefix;
            return config;
        }

        /// <summary>A name that is safe in a topic or an id, or null when the key is absent.</summary>
        public static string Identifier(JsonSection section, string key)
        {
            string name = section.Text(key, MaxIdentifierLength);
            foreach (byte code in Encoding.UTF8.GetBytes(name ?? "_"))
            {
                bool isLetter = (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
                if (!isLetter && (code < '0' || code > '9') && code != '-' && code != '_')
                {
                    throw section.Error(key, "may hold only unaccented letters, digits, - and _, as in \"north-ridge\".");
                }
            }

            return name;
        }

        private static void ReadRadio(JsonSection section, RadioConfig radio)
        {
            section.Allow("baud", "api_mode", "sensitivity_dbm");
            radio.Baud = section.Whole("baud", radio.Baud, 1200, 921600);
            radio.ApiMode = section.Whole("api_mode", radio.ApiMode, 1, 2);
            radio.SensitivityDbm = section.Whole("sensitivity_dbm", radio.SensitivityDbm, -120, -60);
        }

        private static LeeModel ReadModel(JsonSection section)
        {
            section.Allow("exponent", "offset_db", "tx_dbm", "frequency_mhz");
            return new LeeModel(
                section.Number("exponent", LeeModel.DefaultExponent, 0.1, 10),
                section.Number("offset_db", LeeModel.DefaultOffsetDb, -300, 300),
                section.Number("tx_dbm", LeeModel.DefaultTxDbm, -30, 36),
                section.Number("frequency_mhz", LeeModel.DefaultFrequencyMhz, 100, 6000));
        }

        private static void ReadMonitor(JsonSection section, MonitorConfig monitor)
        {
            section.Allow("probe_interval_s", "neighbor_interval_s", "discover_interval_s");
            monitor.ProbeIntervalS = section.Whole("probe_interval_s", monitor.ProbeIntervalS, 1, DayS);
            monitor.NeighborIntervalS = section.Whole("neighbor_interval_s", monitor.NeighborIntervalS, 5, 7 * DayS);
            monitor.DiscoverIntervalS = section.Whole("discover_interval_s", monitor.DiscoverIntervalS, 30, 7 * DayS);
        }

        private static void ReadAlarms(JsonSection section, AlarmConfig alarms)
        {
            section.Allow(
                "below_model_db", "degraded_db", "low_margin_db", "weak_lqi", "asymmetry_lqi", "delivery_percent",
                "site_attenuation_db", "scatter_db", "offline_s", "missed_reports", "low_supply_mv", "radio_silent_s");
            alarms.BelowModelDb = section.Whole("below_model_db", alarms.BelowModelDb, 1, 100);
            alarms.DegradedDb = section.Whole("degraded_db", alarms.DegradedDb, 3, 100);
            alarms.LowMarginDb = section.Whole("low_margin_db", alarms.LowMarginDb, 0, 60);
            alarms.WeakLqi = section.Whole("weak_lqi", alarms.WeakLqi, 0, 255);
            alarms.AsymmetryLqi = section.Whole("asymmetry_lqi", alarms.AsymmetryLqi, 1, 255);
            alarms.DeliveryPercent = section.Whole("delivery_percent", alarms.DeliveryPercent, 0, 100);
            alarms.SiteAttenuationDb = section.Whole("site_attenuation_db", alarms.SiteAttenuationDb, 1, 100);
            alarms.ScatterMdb = (int)(section.Number("scatter_db", alarms.ScatterMdb / 1000.0, 0.5, 15) * 1000);
            alarms.OfflineS = section.Whole("offline_s", alarms.OfflineS, 5, DayS);
            alarms.MissedReports = section.Whole("missed_reports", alarms.MissedReports, 1, 100);
            alarms.LowSupplyMv = section.Whole("low_supply_mv", alarms.LowSupplyMv, 0, 3600);
            alarms.RadioSilentS = section.Whole("radio_silent_s", alarms.RadioSilentS, 5, 3600);
        }

        private static RangeTestConfig ReadRangeTest(JsonSection section)
        {
            section.Allow("node", "count", "interval_ms", "timeout_ms", "payload_bytes");
            return new RangeTestConfig { Node = section.Address("node") }.With(section);
        }

        private static void ReadLimits(JsonSection section, LimitConfig limits)
        {
            section.Allow("nodes", "links", "readings_per_minute", "outbox_kb");
            limits.Nodes = section.Whole("nodes", limits.Nodes, 2, MeshReader.MaxNodes);
            limits.Links = section.Whole("links", limits.Links, 2, MeshReader.MaxLinks);
            limits.ReadingsPerMinute = section.Whole("readings_per_minute", limits.ReadingsPerMinute, 1, 60000);
            limits.OutboxKb = section.Whole("outbox_kb", limits.OutboxKb, 32, 65536);
            limits.IsOutboxKbGiven = section.Has("outbox_kb");
        }
    }
}
