using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.HomeAssistant
{
    /// <summary>Says which entities the gateway and each node have. They all read the gateway's ordinary topics.</summary>
    internal sealed class Devices
    {
        // Bounds the coordinator's message, which may hear dozens of nodes.
        private const int MaxLinks = 16;
        private const string NotInfo = "rejectattr('severity','eq','info')";

        private readonly GatewayConfig _config;
        private readonly NodeTable _nodes;
        private readonly string _id;
        private readonly string _prefix;

        public Devices(GatewayConfig config, NodeTable nodes)
        {
            _config = config;
            _nodes = nodes;
            _id = "ceibo_" + config.Name;
            _prefix = "ceibo/" + config.Name + "/";
        }

        /// <summary>A number that is never 0, and changes when a node's message would.</summary>
        public int Fingerprint(Node node)
        {
            int print = (node.MaySleep ? 1 : 0) + (node.SupplyMv != 0 ? 2 : 0) + (node == _nodes.Coordinator ? 4 : 0);
            print += node.RadioNameJson == null ? 0 : node.RadioNameJson.GetHashCode() << 3;
            for (Link link = node.FirstLink; link != null; link = link.Next)
            {
                print = (print * 31) + ((link.From.Index + 1) << 3);
            }

            return (print << 1) | 1;
        }

        public Publication OfGateway()
        {
            var device = new DevicePayload(_id, _prefix);
            device.AddAlarm("problem", "Problem", NotInfo, "problem");
            device.Add("alarms", device.Entity("sensor", "Alarms", "alarms/active", "value_json.alarms|length")
                .Plain("stat_cla", "measurement").Plain("json_attr_t", _prefix + "alarms/active"));
            device.Add("range_test", device.Entity("sensor", "Last range test", "range-test/result", "value_json.verdict|default(None)")
                .Plain("json_attr_t", _prefix + "range-test/result"));
            device.Add("radio", device.Entity("sensor", "Radio", "health", "value_json.radio.state").Plain("ent_cat", "diagnostic"));
            device.AddFigure("uptime", "Uptime", "health", "uptime_s", "s", "duration");
            device.AddFigure("outbox", "Events waiting", "health", "outbox.depth", null, null);
            device.AddFigure("site_offset", "Site offset", "health", "site_offset_db", "dB", null);
            return Publish(_id, device.Finish(new JsonFields().Text("name", _config.Name).Plain("mdl", "Ceibo gateway")));
        }

        public Publication Of(Node node)
        {
            string id = _id + "_" + node.Hex;
            string topics = "nodes/" + node.Hex;
            var device = new DevicePayload(id, _prefix);
            device.Add(
                "online",
                device.Entity("binary_sensor", "Online", topics + "/availability", "'ON' if value_json.state=='online' else 'OFF'")
                .Text("dev_cla", "connectivity").Plain("ent_cat", "diagnostic"));

            // A link's subject holds both its ends.
            device.AddAlarm("problem", "Problem", NotInfo + "|selectattr('subject','search','" + node.Hex + "')", "problem");
            if (node != _nodes.Coordinator)
            {
                AddSensors(device, node, topics);
            }

            if (node.SupplyMv != 0)
            {
                device.AddFigure("supply", "Supply", topics + "/info", "supply_mv", "mV", "voltage");
            }

            if (node != _nodes.Coordinator && !node.MaySleep)
            {
                device.Add("range_test", new JsonFields().Plain("p", "button").Text("name", "Range test")
                    .Plain("cmd_t", _prefix + "request/range-test").Text("pl_prs", "{\"node\":\"" + node.Hex + "\"}"));
            }

            int links = 0;
            for (Link link = node.FirstLink; link != null && links++ < MaxLinks; link = link.Next)
            {
                string topic = "links/" + link.Subject;
                device.AddFigure("rssi_" + link.From.Hex, "RSSI from " + link.From.Name, topic, "rssi_dbm", "dBm", "signal_strength");
                device.AddFigure("lqi_" + link.From.Hex, "LQI from " + link.From.Name, topic, "lqi", null, null);
                device.AddFigure(
                    "deviation_" + link.From.Hex, "Deviation from model, " + link.From.Name, topic, "deviation_db", "dB", null);
            }

            return Publish(id, device.Finish(new JsonFields()
                .Raw("name", node.NameJson ?? "\"" + node.Hex + "\"").Plain("mdl", "XBee").Plain("sn", node.Hex).Text("via_device", _id)));
        }

        /// <summary>Home Assistant refuses a unit that does not suit the class, so the unit decides.</summary>
        private static string ClassOf(SensorConfig sensor)
        {
            string unit = sensor.Unit;
            return sensor.IsDigital ? sensor.DeviceClass
                : unit == "°C" || unit == "°F" ? "temperature"
                : unit == "V" || unit == "mV" ? "voltage"
                : unit == "lx" ? "illuminance"
                : unit == "hPa" ? "pressure"
                : unit == "%" && (sensor.DeviceClass == "humidity" || sensor.Name.ToLower().StartsWith("hum")) ? "humidity"
                : null;
        }

        private void AddSensors(DevicePayload device, Node node, string topics)
        {
            SensorConfig[] sensors = _config.SensorsOf(node.Config);
            string bothOnline = "[" + device.Availability("state") + "," + device.Availability(topics + "/availability") + "]";
            foreach (SensorConfig sensor in sensors)
            {
                // A reading without this sensor renders as empty, which leaves the state alone. A JSON string is a Jinja one too.
                string value = "value_json.get('values',{}).get(" + JsonText.Quote(sensor.Name) + ",'')";
                JsonFields entity = sensor.IsDigital
                    ? device.Entity("binary_sensor", sensor.Name, topics + "/reading", value).Plain("pl_on", "1").Plain("pl_off", "0")
                    : device.Entity("sensor", sensor.Name, topics + "/reading", value)
                        .Text("unit_of_meas", sensor.Unit)
                        .Plain("stat_cla", "measurement");

                // The id follows the pin, so that a renamed sensor keeps its history.
                device.Add(
                    "channel" + sensor.Channel.ToString(),
                    entity.Text("dev_cla", ClassOf(sensor)).Raw("avty", bothOnline).Plain("avty_mode", "all"));
            }

            // These do not depend on the node's availability: a fire alarm must outlast the node.
            foreach (RuleConfig rule in _config.Rules)
            {
                if (rule.AppliesTo(node.Address, sensors))
                {
                    device.AddAlarm("rule_" + rule.Name, rule.Name, "selectattr('id','eq','" + rule.Name + ":" + node.Hex + "')", "safety");
                }
            }
        }

        private Publication Publish(string id, string payload) =>
            new Publication(_config.DiscoveryPrefix + "/device/" + id + "/config", payload, true);
    }
}
