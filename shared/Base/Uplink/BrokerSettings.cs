using System.Text;
using Ceibo.Config;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Uplink
{
    /// <summary>
    /// Turns the config into the options of one attempt. The PEM files are read each time, so they take no memory in between.
    /// </summary>
    internal static class BrokerSettings
    {
        public const string Online = "{\"state\":\"online\"}";
        public const string Offline = "{\"state\":\"offline\"}";

        public static string TopicPrefix(GatewayConfig config) => "ceibo/" + config.Name + "/";

        /// <summary>
        /// Throws <see cref="BadInputException"/> when a file is unusable, rather than connect with less security than was asked for.
        /// </summary>
        public static ConnectOptions Build(GatewayConfig config, IFileStore files, string[] subscriptions)
        {
            BrokerConfig broker = config.Broker;
            return new ConnectOptions
            {
                Host = broker.Host,
                Port = broker.Port,
                Tls = broker.Tls,
                CaPem = ReadPem(files, broker.CaFile, "ca_file"),
                CertificatePem = ReadPem(files, broker.CertFile, "cert_file"),
                KeyPem = ReadPem(files, broker.KeyFile, "key_file"),
                ClientId = "ceibo-" + config.Name,
                Username = broker.Username,
                Password = broker.Password,
                KeepAliveSeconds = broker.KeepAliveS,
                WillTopic = TopicPrefix(config) + "state",
                WillPayload = Offline,
                Subscriptions = subscriptions,
            };
        }

        private static string ReadPem(IFileStore files, string name, string key)
        {
            if (name == null)
            {
                return null;
            }

            string label = "broker." + key + " (" + name + ")";
            byte[] bytes = TextEncoding.ToUtf8(files.Read(name) ?? throw new BadInputException(label + " is missing or cannot be read"));
            string pem = bytes.Length == 0 ? "" : Encoding.UTF8.GetString(bytes, 0, bytes.Length);
            return pem.IndexOf("-----BEGIN ") >= 0 ? pem : throw new BadInputException(label + " is not in PEM format");
        }
    }
}
