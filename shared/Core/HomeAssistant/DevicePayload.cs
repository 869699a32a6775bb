using Ceibo.Json;

namespace Ceibo.HomeAssistant
{
    /// <summary>One device's discovery message, built an entity at a time. Keys are in Home Assistant's abbreviated forms.</summary>
    internal sealed class DevicePayload
    {
        private readonly string _id;
        private readonly string _prefix;
        private readonly JsonFields _entities = new JsonFields();

        /// <summary><paramref name="prefix"/> starts the gateway's topics.</summary>
        public DevicePayload(string id, string prefix)
        {
            _id = id;
            _prefix = prefix;
        }

        /// <summary>An entity that follows one of the gateway's topics through a Jinja expression.</summary>
        public JsonFields Entity(string platform, string name, string topic, string expression)
        {
            return new JsonFields()
                .Plain("p", platform)
                .Text("name", name)
                .Plain("stat_t", _prefix + topic)
                .Text("val_tpl", "{{ " + expression + " }}");
        }

        /// <summary>A figure about the network itself, which is unknown while its field is absent or its topic is empty.</summary>
        public void AddFigure(string key, string name, string topic, string field, string unit, string deviceClass)
        {
            Add(key, Entity("sensor", name, topic, "(value_json|default({}))." + field + "|default(None)")
                .Plain("unit_of_meas", unit).Plain("dev_cla", deviceClass).Plain("stat_cla", "measurement").Plain("ent_cat", "diagnostic"));
        }

        /// <summary>On while any raised alarm passes these Jinja filters.</summary>
        public void AddAlarm(string key, string name, string filters, string deviceClass)
        {
            Add(key, Entity("binary_sensor", name, "alarms/active", "'ON' if value_json.alarms|" + filters + "|list else 'OFF'")
                .Plain("dev_cla", deviceClass));
        }

        public void Add(string key, JsonFields entity) => _entities.Nested(key, entity.Plain("uniq_id", _id + "_" + key));

        public string Availability(string topic) => "{\"t\":\"" + _prefix + topic + "\",\"val_tpl\":\"{{ value_json.state }}\"}";

        /// <summary><paramref name="device"/> describes it, and gets its id here.</summary>
        public string Finish(JsonFields device)
        {
            return "{\"dev\":" + device.Text("ids", _id).ToString() + ",\"o\":{\"name\":\"Ceibo\"},\"avty\":[" + Availability("state")
                + "],\"cmps\":" + _entities.ToString() + "}";
        }
    }
}
