using System.Collections;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Topology;

namespace Ceibo.HomeAssistant
{
    /// <summary>
    /// Names the discovery topics, and clears those under a prefix that is no longer in use, because it was changed or discovery
    /// was turned off.
    /// </summary>
    internal sealed class DeviceTopics
    {
        private const int MaxPrefixes = 4;

        private readonly GatewayConfig _config;
        private readonly NodeTable _nodes;
        private readonly IRetainedTopics _broker;

        // The one in use comes first, if there is one.
        private readonly ArrayList _prefixes = new ArrayList();
        private int _nextToClear;

        public DeviceTopics(GatewayConfig config, NodeTable nodes, IRetainedTopics broker)
        {
            _config = config;
            _nodes = nodes;
            _broker = broker;
            if (config.HomeAssistant)
            {
                _prefixes.Add(config.DiscoveryPrefix);
            }
        }

        public int PrefixCount => _prefixes.Count;

        public bool HasFormerPrefix { get; private set; }

        /// <summary>For the next boot's <see cref="Recall"/>: the gateway's name and the prefixes, with slashes between.</summary>
        public string Names
        {
            get
            {
                string names = _config.Name;
                foreach (string prefix in _prefixes)
                {
                    names += "/" + prefix;
                }

                return names;
            }
        }

        /// <summary>A node's topic, or with a null <paramref name="hex"/> the gateway's. Prefix 0 is the one in use.</summary>
        public string TopicOf(int prefix, string hex) =>
            (string)_prefixes[prefix] + "/device/ceibo_" + _config.Name + (hex == null ? "" : "_" + hex) + "/config";

        /// <summary>Takes the <see cref="Names"/> of an earlier boot. Returns false when they are another gateway's.</summary>
        public bool Recall(string[] names)
        {
            for (int i = 1; names[0] == _config.Name && i < names.Length && _prefixes.Count < MaxPrefixes; i++)
            {
                if (!_config.HomeAssistant || names[i] != _config.DiscoveryPrefix)
                {
                    _prefixes.Add(names[i]);
                    HasFormerPrefix = true;
                }
            }

            return names[0] == _config.Name;
        }

        public void OnConnected() => _nextToClear = 0;

        /// <summary>The next clearing under a former prefix, or null. The gateway's own device goes last.</summary>
        public Publication ClearFormer()
        {
            int last = _prefixes.Count - 1;
            if (_nextToClear >= 0)
            {
                string hex = _nextToClear < _nodes.Count ? _nodes[_nextToClear].Hex : null;
                _nextToClear = hex == null ? -1 : _nextToClear + 1;
                return new Publication(TopicOf(last, hex), "", true);
            }

            if (!_broker.IsInFlight(TopicOf(last, null)))
            {
                _prefixes.RemoveAt(last);
                _nextToClear = 0;
                HasFormerPrefix = _prefixes.Count > (_config.HomeAssistant ? 1 : 0);
            }

            return null;
        }
    }
}
