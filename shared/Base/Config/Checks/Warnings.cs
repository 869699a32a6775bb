using System.Collections;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>
    /// What a config allows but its author probably did not mean, as sentences. <c>ceibo check</c> and <c>request/config</c> give the
    /// same ones. The gateway does not look for them at its start.
    /// </summary>
    internal sealed class Warnings
    {
        public const int MaxListed = 50;

        private const int PlainMqttPort = 1883;
        private const int MaxNames = 10;

        private readonly ArrayList _sentences = new ArrayList();

        public static Warnings Of(GatewayConfig config) => new Warnings().AddThoseOf(config);

        /// <summary>Nodes for a sentence, as in "Ridge, Creek and 12 more".</summary>
        public static string NamesOf(ArrayList nodes)
        {
            string names = "";
            for (int i = 0; i < nodes.Count && i < MaxNames; i++)
            {
                names += (i == 0 ? "" : i == nodes.Count - 1 ? " and " : ", ") + ((NodeConfig)nodes[i]).NameOrAddress;
            }

            return nodes.Count > MaxNames ? names + " and " + JsonText.Whole(nodes.Count - MaxNames) + " more" : names;
        }

        /// <summary>A sentence that is there already is not added again.</summary>
        public void Add(string sentence)
        {
            if (_sentences.Count <= MaxListed && !_sentences.Contains(sentence))
            {
                _sentences.Add(_sentences.Count < MaxListed ? sentence : "There are more warnings than these.");
            }
        }

        public Warnings AddThoseOf(GatewayConfig config)
        {
            RuleWarnings.Add(config, this);
            NodeWarnings.Add(config, this);
            BrokerConfig broker = config.Broker;
            if (broker.Tls && broker.Port == PlainMqttPort)
            {
                Add("TLS is on, but port 1883 is usually plain TCP. Set broker.port to 8883, or broker.tls to false.");
            }

            if (!broker.Tls && broker.Password != null)
            {
                Add("broker.tls is false, so the password crosses the network unencrypted.");
            }

            return this;
        }

        /// <summary>Only the caller can look for the PEM files that the config names.</summary>
        public void AddMissingFiles(BrokerConfig broker, FileTest exists)
        {
            foreach (string name in new[] { broker.CaFile, broker.CertFile, broker.KeyFile })
            {
                if (name != null && !exists(name))
                {
                    Add(name + " is not beside the config. The gateway cannot connect without it.");
                }
            }
        }

        public string[] ToArray()
        {
            string[] sentences = new string[_sentences.Count];
            _sentences.CopyTo(sentences);
            return sentences;
        }

        public string ToJson()
        {
            string list = "";
            foreach (string sentence in ToArray())
            {
                list = JsonText.Append(list, JsonText.Quote(sentence));
            }

            return "[" + list + "]";
        }

        public delegate bool FileTest(string name);
    }
}
