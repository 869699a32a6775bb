using System.Text;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Config
{
    /// <summary>Works out what a <c>request/config</c> comes to: a config to show, a checked change to store, or neither.</summary>
    internal sealed class ConfigEdit : Job
    {
        /// <summary>Without white space. Two of these must fit beside the outbox.</summary>
        public const int MaxBytes = 48 * 1024;

        /// <summary>The config without its password, when the request only reads it.</summary>
        public string Shown;

        /// <summary>The change, ready for flash; null when nothing differs.</summary>
        public byte[] SlotFile;

        // An installed file may be indented or in UTF-16. A larger one would keep other requests waiting only to be refused.
        private const int MaxSourceBytes = 4 * MaxBytes;

        private readonly JsonSection _request;
        private readonly ConfigSnapshot _stored;

        public ConfigEdit(JsonSection request, ConfigSnapshot stored)
        {
            _request = request;
            _stored = stored;
        }

        protected override void Work()
        {
            _request.Allow("set", "replace", "reset");
            bool reset = _request.Flag("reset", false);
            string key = _request.Has("set") ? "set" : _request.Has("replace") ? "replace" : null;
            if (key != null && (reset || (key == "set" && _request.Has("replace")) || !_request.Value(key).IsObject))
            {
                throw new BadInputException("Give one of set and replace, as an object in { }, or \"reset\": true.");
            }

            if (key != null)
            {
                SlotFile = Change(_request.Value(key), key == "set");
            }
            else if (reset)
            {
                SlotFile = Reset();
            }
            else
            {
                Shown = Hide(Load()).ToString();
                RequireSize(Encoding.UTF8.GetBytes(Shown).Length, MaxBytes);
            }
        }

        private static JsonValue PasswordOf(JsonValue config)
        {
            JsonValue broker = config.Member("broker");
            JsonValue password = broker != null && broker.IsObject ? broker.Member("password") : null;
            return password == null || password.IsNull ? null : password;
        }

        private static JsonValue WithPassword(JsonValue config, JsonValue password)
        {
            return JsonValue.Of(JsonMerge.Apply(config, JsonValue.Of("{\"broker\":{\"password\":" + password.ToString() + "}}")));
        }

        private static void RequireSize(int bytes, int limit)
        {
            if (bytes > limit)
            {
                throw new BadInputException(
                    "A config of over " + (MaxBytes / 1024).ToString() + " KB cannot be read or changed remotely. Install it instead.");
            }
        }

        private byte[] Change(JsonValue given, bool isPatch)
        {
            JsonValue current = Load();
            JsonValue next = isPatch ? JsonValue.Of(JsonMerge.Apply(Hide(current), given)) : given;
            BrokerConfig broker = _stored.Current.Broker;
            bool keepsPassword = broker.Password != null && PasswordOf(next)?.AsText() == BrokerConfig.Withheld;
            string text = (keepsPassword ? WithPassword(next, PasswordOf(current)) : next).ToString();
            byte[] json = Encoding.UTF8.GetBytes(text);
            RequireSize(json.Length, MaxBytes);

            // Only a change that leaves the password alone can be called "no change", or a request could test a guess.
            if ((keepsPassword || broker.Password == null) && text == current.ToString())
            {
                return null;
            }

            GatewayConfig config = ConfigReader.Read(json, _stored.Parser);
            if (config.Name != _stored.Current.Name)
            {
                throw new BadInputException(
                    "gateway cannot be changed remotely, since the broker's access rules follow it. Install a new config.");
            }

            BrokerConfig other = config.Broker;
            if (keepsPassword
                && (other.Host != broker.Host || other.Port != broker.Port || other.Tls != broker.Tls || other.CaFile != broker.CaFile))
            {
                throw new BadInputException("broker.password must be given again when the host, port, tls or ca_file changes.");
            }

            return _stored.Seal(json);
        }

        private byte[] Reset()
        {
            if (!_stored.IsRemote)
            {
                return null;
            }

            ConfigStore.ReadInstalled(_stored.Installed, _stored.Parser);
            return _stored.Seal(new byte[0]);
        }

        private JsonValue Hide(JsonValue config) =>
            _stored.Current.Broker.Password == null ? config : WithPassword(config, JsonValue.Of("\"" + BrokerConfig.Withheld + "\""));

        private JsonValue Load()
        {
            byte[] bytes = _stored.Json;
            RequireSize(bytes.Length, MaxSourceBytes);
            return JsonGuard.Check(bytes, MaxSourceBytes);
        }
    }
}
