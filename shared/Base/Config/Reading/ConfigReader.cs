using Ceibo.Json;
using Ceibo.Propagation;

namespace Ceibo.Config
{
    /// <summary>
    /// Turns a config file into a <see cref="GatewayConfig"/>. The board, <c>ceibo check</c> and remote changes all validate here.
    /// A plain group of settings, such as <see cref="AlarmConfig"/>, reads its own keys.
    /// </summary>
    internal static class ConfigReader
    {
        /// <summary>Room for 500 nodes that each list their sensors, indented and in UTF-16.</summary>
        public const int MaxBytes = 1024 * 1024;

        private const int Version = 1;
        private const int MaxIdentifierLength = 48;
        private const int MostMinutesWest = 12 * 60;
        private const int MostMinutesEast = 14 * 60;
        private const string IdentifierCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

        /// <summary>Throws <see cref="BadInputException"/> with every fault, or with the first one in the JSON's syntax.</summary>
        public static GatewayConfig Read(byte[] bytes)
        {
            var faults = new FaultList();
            var mesh = new MeshReader(faults);
            JsonValue json = JsonGuard.Check(bytes, MaxBytes, mesh.ReadItem);
            JsonSection root = JsonSection.Of(json, faults);

            // A later format may have any keys, so none of their faults is worth telling.
            if (root.Whole("version", Version, 1, 1000) != Version)
            {
                throw root.Error("version", "is newer than this gateway, which reads version 1. Update the gateway.");
            }

            root.Allow(
                "$schema", "version", "gateway", "broker", "radio", "pins", "model", "monitor", "alarms", "range_test",
                "limits", "utc_offset", "coordinator", "sensors", "nodes", "links", "rules", "home_assistant");
            root.Require("gateway", "\"prosperina\"");

            var config = new GatewayConfig();
            config.Name = Identifier(root, "gateway");
            BrokerReader.Read(root.Section("broker"), config.Broker);
            config.Radio.Read(root.Section("radio"));
            PinReader.Read(root.Section("pins"), config.Pins);
            config.Model = ReadModel(root.Section("model"));
            config.Monitor.Read(root.Section("monitor"));
            config.Alarms.Read(root.Section("alarms"));
            config.RangeTest = ReadRangeTest(root.Section("range_test"));
            config.Limits.Read(root.Section("limits"));
            ReadUtcOffset(root, config);
            mesh.Finish(root, config);
            config.Rules = new RuleReader(config, mesh.Sensors).Read(root);

            JsonSection homeAssistant = root.Section("home_assistant");
            homeAssistant.Allow("enabled", "discovery_prefix");
            config.HomeAssistant = homeAssistant.Flag("enabled", false);
            config.DiscoveryPrefix = Identifier(homeAssistant, "discovery_prefix") ?? config.DiscoveryPrefix;
            faults.ThrowIfAny();
            return config;
        }

        /// <summary>A name that is safe in a topic or an id, or null when the key is absent.</summary>
        public static string Identifier(JsonSection section, string key)
        {
            string name = section.Text(key, MaxIdentifierLength);
            if (name != null && name.Trim(IdentifierCharacters.ToCharArray()) != "")
            {
                section.Refuse(key, "may hold only unaccented letters, digits, - and _, as in \"north-ridge\".");
            }

            return name;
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

        private static RangeTestConfig ReadRangeTest(JsonSection section)
        {
            section.Allow("node", "count", "interval_ms", "timeout_ms", "payload_bytes");
            return new RangeTestConfig { Node = section.Address("node") }.With(section);
        }

        private static void ReadUtcOffset(JsonSection root, GatewayConfig config)
        {
            if (!root.Has("utc_offset"))
            {
                return;
            }

            // A word processor turns a hyphen into a minus sign or a dash.
            string text = root.Value("utc_offset").AsText()?.Trim() ?? "";
            char sign = text == "" ? ' ' : text[0];
            bool isWest = sign is '-' or '−' or '–';
            int minutes = text == "Z" ? 0 : DailyHours.ParseMinutes(isWest || sign == '+' ? text.Substring(1) : text);
            if (minutes < 0 || minutes > (isWest ? MostMinutesWest : MostMinutesEast))
            {
                root.Refuse("utc_offset", "must be hours and minutes from \"-12:00\" to \"+14:00\", in quotes, as in \"-05:00\".");
            }

            config.UtcOffsetMinutes = isWest ? -minutes : minutes;
            config.IsUtcOffsetGiven = true;
        }
    }
}
