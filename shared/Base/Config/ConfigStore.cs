using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Config
{
    /// <summary>
    /// Chooses the config for this start: a remote change on trial, else the last one that was kept, else the installed
    /// file. Make one for each start, since that is what counts against a trial.
    /// </summary>
    internal sealed class ConfigStore
    {
        /// <summary>The file that <c>ceibo flash</c> installs on a board.</summary>
        public const string InstalledName = "config.json";

        // A config that crashes the gateway never reaches its trial's deadline, and one power cut should not condemn it.
        private const int MaxTrialStarts = 3;

        private const string FirstSlot = "config.a";
        private const string SecondSlot = "config.b";

        private readonly IFileStore _files;
        private readonly IJsonParser _json;
        private readonly byte[] _installed;

        // The slot in use, or null; and the one that a change may overwrite.
        private string _inUse;
        private string _spare;

        public ConfigStore(IFileStore files, IJsonParser json, byte[] installedOrNull)
        {
            _files = files;
            _json = json;
            _installed = installedOrNull;
            try
            {
                Current = Choose();
            }
            catch (BadInputException error)
            {
                Current = new GatewayConfig();
                Problem = error.Message;
            }
        }

        /// <summary>Never null. When nothing is usable it holds the defaults, with no broker.</summary>
        public GatewayConfig Current { get; }

        /// <summary>Why nothing is usable, or null.</summary>
        public string Problem { get; }

        /// <summary>Whether the <see cref="Problem"/> is that no config was ever installed.</summary>
        public bool IsMissing => Problem != null && _installed == null;

        /// <summary>Whether <see cref="Current"/> came over MQTT, and overrides the installed file.</summary>
        public bool IsRemote { get; private set; }

        /// <summary>Whether the next start forgets <see cref="Current"/> unless it is kept.</summary>
        public bool IsOnTrial { get; private set; }

        /// <summary>Whether the latest change failed its trial.</summary>
        public bool RolledBack { get; private set; }

        /// <summary>Throws <see cref="BadInputException"/> unless the gateway could start on it.</summary>
        public static GatewayConfig ReadInstalled(byte[] installedOrNull, IJsonParser json)
        {
            return ConfigReader.Read(installedOrNull ?? throw new BadInputException("No config is installed."), json);
        }

        public ConfigSnapshot TakeSnapshot()
        {
            byte[] slotFile = _files.Read(_spare == FirstSlot ? SecondSlot : FirstSlot);
            return new ConfigSnapshot
            {
                Current = Current,
                Parser = _json,
                Installed = _installed,
                SlotFile = slotFile,
                IsSlotInUse = _inUse != null,
                IsRemote = IsRemote,
            };
        }

        /// <summary>Stores what a snapshot has sealed, for the next start to try. The config in use must have been kept.</summary>
        public bool Propose(byte[] slotFile)
        {
            bool written = _files.Write(_spare, slotFile, slotFile.Length);
            if (!written)
            {
                // A write that reports failure may still have left a whole file.
                _files.Delete(_spare);
            }

            return written;
        }

        /// <summary>Ends the trial in the change's favour. Returns false when that could not be recorded.</summary>
        public bool Keep()
        {
            if (IsOnTrial && Mark(_inUse, ConfigSlot.KeptMark))
            {
                IsOnTrial = false;
                _files.Delete(_spare);
            }

            return !IsOnTrial;
        }

        /// <summary>
        /// Ends the trial, so that the next start returns to the config before it. If that cannot be recorded, the count of starts still
        /// does.
        /// </summary>
        public void Reject() => Mark(_inUse, ConfigSlot.RejectedMark);

        /// <summary>Deletes the change that failed.</summary>
        public void ForgetRollback()
        {
            RolledBack = false;
            _files.Delete(_spare);
        }

        private bool Mark(string slot, byte mark) => _files.Append(slot, new[] { mark }, 1);

        private GatewayConfig Choose()
        {
            var first = new ConfigSlot(_files.Read(FirstSlot));
            var second = new ConfigSlot(_files.Read(SecondSlot));
            _spare = FirstSlot;
            if (first.Generation == 0 && second.Generation == 0)
            {
                return ReadInstalled(_installed, _json);
            }

            // A newly installed file is the later word, and ends all remote changes. A missing one changes nothing.
            bool secondIsNewer = second.Generation > first.Generation;
            if (_installed != null && (secondIsNewer ? second : first).InstalledCrc != Crc32.Of(_installed, 0, _installed.Length))
            {
                GatewayConfig installed = ReadInstalled(_installed, _json);
                _files.Delete(secondIsNewer ? FirstSlot : SecondSlot);
                _files.Delete(secondIsNewer ? SecondSlot : FirstSlot);
                return installed;
            }

            GatewayConfig config = TryStart(secondIsNewer ? second : first, secondIsNewer);
            if (config != null)
            {
                return config;
            }

            RolledBack = true;
            _spare = secondIsNewer ? SecondSlot : FirstSlot;
            ConfigSlot older = secondIsNewer ? first : second;
            return (older.IsKept && first.InstalledCrc == second.InstalledCrc ? TryStart(older, !secondIsNewer) : null)
                ?? ReadInstalled(_installed, _json);
        }

        private GatewayConfig TryStart(ConfigSlot slot, bool isSecond)
        {
            string name = isSecond ? SecondSlot : FirstSlot;

            // The start is counted before the config is parsed, in case parsing is what exhausts the memory.
            if (!slot.IsKept && (slot.IsRejected || slot.Starts >= MaxTrialStarts || !Mark(name, ConfigSlot.StartedMark)))
            {
                return null;
            }

            try
            {
                GatewayConfig config = slot.Json.Length > 0 ? ConfigReader.Read(slot.Json, _json) : ReadInstalled(_installed, _json);
                IsRemote = slot.Json.Length > 0;
                IsOnTrial = !slot.IsKept;
                _inUse = name;
                _spare = isSecond ? FirstSlot : SecondSlot;
                return config;
            }
            catch (BadInputException)
            {
                // Older firmware may not know all its keys.
                return null;
            }
        }
    }
}
