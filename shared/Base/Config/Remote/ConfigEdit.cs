using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Config
{
    /// <summary>Works out what a <c>request/config</c> comes to: a config to show, or a checked change and its warnings.</summary>
    internal sealed class ConfigEdit : Job
    {
        /// <summary>Without white space. Two of these must fit beside the outbox.</summary>
        public const int MaxBytes = 48 * 1024;

        /// <summary>The config without its password, when the request only reads it. Then nothing else is set.</summary>
        public string Shown;

        /// <summary>The config that the change leads to.</summary>
        public GatewayConfig Result;
        public Warnings Warnings;
        public JsonFields Removed;

        /// <summary>Whether <see cref="Result"/> differs from the config in use.</summary>
        public bool Differs;
        public bool IsDryRun;

        /// <summary>The change, ready for flash; null when there is nothing to store.</summary>
        public byte[] SlotFile;

        /// <summary>The change, if it only renames or moves nodes; else null.</summary>
        public LiveChange Live;

        private readonly JsonSection _request;
        private readonly ConfigSnapshot _stored;

        public ConfigEdit(JsonSection request, ConfigSnapshot stored)
        {
            _request = request;
            _stored = stored;
        }

        protected override void Work()
        {
            _request.Allow("set", "replace", "reset", "dry_run");
            IsDryRun = _request.Flag("dry_run", false);
            bool reset = _request.Flag("reset", false);
            string key = _request.Has("set") ? "set" : _request.Has("replace") ? "replace" : null;
            if (key != null && (reset || (key == "set" && _request.Has("replace")) || !_request.Value(key).IsObject))
            {
                throw new BadInputException("Give one of set and replace, as an object in { }, or \"reset\": true.");
            }

            if (key == null && !reset)
            {
                JsonValue current = _stored.Load();
                JsonValue shown = _stored.Current.Broker.Password == null
                    ? current.Compact()
                    : WithPassword(current, "\"" + BrokerConfig.Withheld + "\"");
                ConfigSnapshot.RequireSize(shown);
                Shown = shown.ToString();
                return;
            }

            Result = _stored.Current;
            byte[] json = reset ? Reset() : Change(_request.Value(key), key == "set");
            Differs = json != null;
            SlotFile = Differs && !IsDryRun ? _stored.Seal(json) : null;
            Warnings = new Warnings();
            Removed = Removals.Report(_stored.Current, Result, Warnings);
            Warnings.AddThoseOf(Result);
        }

        private static JsonValue WithPassword(JsonValue config, string passwordJson) =>
            JsonMerge.Apply(config, JsonValue.Of("{\"broker\":{\"password\":" + passwordJson + "}}"));

        /// <summary>The new config's text, or null when nothing differs.</summary>
        private byte[] Change(JsonValue given, bool isPatch)
        {
            JsonValue current = _stored.Load();
            BrokerConfig broker = _stored.Current.Broker;
            JsonValue password = given.Member("broker")?.Member("password");
            bool isWithheld = broker.Password != null && password?.AsText() == BrokerConfig.Withheld;
            bool keepsPassword = isWithheld || (broker.Password != null && isPatch && password == null);
            if (isWithheld)
            {
                given = WithPassword(given, current.Member("broker").Member("password").ToString());
            }

            JsonValue next = isPatch ? JsonMerge.Apply(current, given) : given.Compact();
            ConfigSnapshot.RequireSize(next);

            // Only a change that leaves the password alone can be called "no change", or a request could test a guess.
            if ((keepsPassword || broker.Password == null) && next.IsSameAs(current))
            {
                return null;
            }

            byte[] json = next.ToBytes();
            Result = ConfigReader.Read(json);
            if (Result.Name != _stored.Current.Name)
            {
                throw new BadInputException(
                    "gateway cannot be changed remotely, since the broker's access rules follow it. Install a new config.");
            }

            BrokerConfig other = Result.Broker;
            if (keepsPassword && other.Password != null
                && (other.Host != broker.Host || other.Port != broker.Port || other.Tls != broker.Tls || other.CaFile != broker.CaFile))
            {
                throw new BadInputException("broker.password must be given again when the host, port, tls or ca_file changes.");
            }

            // A change of the password always restarts, for the same reason.
            Live = keepsPassword || broker.Password == null ? LiveChange.OfPlaces(_stored.Current, current, Result, next) : null;
            return json;
        }

        /// <summary>Empty, which stands for the installed config, or null when that is in use.</summary>
        private byte[] Reset()
        {
            if (!_stored.IsRemote)
            {
                return null;
            }

            Result = ConfigStore.ReadInstalled(_stored.Installed);
            return new byte[0];
        }
    }
}
