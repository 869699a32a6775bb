namespace Ceibo.HomeAssistant
{
    /// <summary>Says which entities the gateway itself has.</summary>
    internal static class GatewayDevice
    {
        // Only a board with the loader has "update", and the name is also that of a method of Jinja's objects.
        private const string Update = "value_json.get('update',{})";

        // It has no command topic, since only the holder of the key can install an update.
        private const string Firmware = " {'installed_version':value_json.version,"
            + "'latest_version':" + Update + ".get('target',value_json.version),"
            + "'in_progress':" + Update + ".get('state') in ['receiving','restarting','trial'],"
            + "'update_percentage':" + Update + ".get('percent'),"
            + "'release_summary':" + Update + ".get('message','')}|tojson ";

        public static string Render(string name)
        {
            string prefix = "ceibo/" + name + "/";
            string attributes = ",\"json_attr_t\":\"" + prefix;
            var text = new DeviceText("ceibo_" + name, prefix, "\"name\":\"" + name + "\",\"mdl\":\"Ceibo gateway\"");
            text.AddAlarm("problem", "\"Problem\"", DeviceText.NotInfo, "problem");
            text.AddState(
                "alarms", "sensor", "\"Alarms\"", "alarms/active", "value_json.alarms|length",
                DeviceText.Measurement + attributes + "alarms/active\"");
            text.AddState(
                "range_test", "sensor", "\"Last range test\"", "range-test/result", "value_json.verdict|d(None)",
                attributes + "range-test/result\"");
            text.AddState("radio", "sensor", "\"Radio\"", "health", "value_json.radio.state", DeviceText.Diagnostic);
            text.AddState("firmware", "update", "\"Firmware\"", "health", Firmware, ",\"dev_cla\":\"firmware\"");
            text.AddFigure("uptime", "\"Uptime\"", "health", "uptime_s", ",\"unit_of_meas\":\"s\",\"dev_cla\":\"duration\"");
            text.AddFigure("outbox", "\"Events waiting\"", "health", "outbox.depth", "");
            text.AddFigure("site_offset", "\"Site offset\"", "health", "site_offset_db", ",\"unit_of_meas\":\"dB\"");
            text.AddFigure("nodes_online", "\"Nodes online\"", "health", "nodes_online", "");
            text.AddFigure("nodes_offline", "\"Nodes offline\"", "health", "nodes_offline", "");
            return text.ToString();
        }
    }
}
