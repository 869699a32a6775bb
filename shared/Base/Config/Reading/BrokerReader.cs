using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>Reads <c>broker</c>. No message repeats its text, since a password may have been typed into any of these keys.</summary>
    internal static class BrokerReader
    {
        private const int PlainPort = 1883;
        private const int MaxHostLength = 253;
        private const int MaxCredentialLength = 1024;
        private const int MaxFileNameLength = 64;

        public static void Read(JsonSection section, BrokerConfig broker)
        {
            section.Allow("host", "port", "tls", "username", "password", "ca_file", "cert_file", "key_file", "keep_alive_s");
            section.Require("host", "\"mqtt.example.org\"");
            broker.Host = section.Text("host", MaxHostLength)?.Trim();

            // An IPv6 address has several colons; a single one starts a port.
            if (broker.Host != null && (broker.Host == "" || broker.Host.Split(':').Length == 2 || HasAny(broker.Host, "/@ \t\r\n")))
            {
                section.Refuse(
                    "host", "must be only a host name or IP address, without mqtt:// or a port. The port goes in broker.port.");
            }

            broker.Tls = section.Flag("tls", broker.Tls);
            broker.Port = section.Whole("port", broker.Tls ? broker.Port : PlainPort, 1, 65535);
            broker.KeepAliveS = section.Whole("keep_alive_s", broker.KeepAliveS, 5, 3600);
            broker.Username = section.Text("username", MaxCredentialLength);
            broker.Password = section.Text("password", MaxCredentialLength);
            if (broker.Password == BrokerConfig.Withheld)
            {
                section.Refuse("password", "was withheld when this config was read. Put the real one back.");
            }

            if (broker.Password != null)
            {
                section.Require("username", "\"gateway\"");
            }

            broker.CaFile = FileName(section, "ca_file", broker.Tls);
            broker.CertFile = FileName(section, "cert_file", broker.Tls);
            broker.KeyFile = FileName(section, "key_file", broker.Tls);
            if (broker.CertFile != null || broker.KeyFile != null)
            {
                section.Require("cert_file", "\"gateway.crt\"");
                section.Require("key_file", "\"gateway.key\"");
            }
        }

        private static bool HasAny(string text, string characters) => text.IndexOfAny(characters.ToCharArray()) >= 0;

        private static string FileName(JsonSection section, string key, bool tls)
        {
            string name = section.Text(key, MaxFileNameLength);
            if (name != null && !tls)
            {
                section.Refuse(key, "has no effect without TLS. Remove it, or set broker.tls to true.");
            }

            if (name != null && HasAny(name, "/\\:"))
            {
                section.Refuse(key, "must be a file name without a folder. Put the file beside the config.");
            }

            return name;
        }
    }
}
