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
        private readonly RollbackNote _note;

        // Null when there is none, and when it can be read from flash again.
        private byte[] _installed;
        private bool _isInstalledOnFlash;

        // The slot in use, or null; and the one that a change may overwrite.
        private string _inUse;
        private string _spare;

        public ConfigStore(IFileStore files, byte[] installedOrNull)
        {
            _files = files;
            _note = new RollbackNote(files);
            _installed = installedOrNull;
            try
            {
                Current = Choose();
            }
            catch (BadInputException error)
            {
                Current = new GatewayConfig();
                Problem = error.Message;
                IsMissing = installedOrNull == null;
            }
        }

        /// <summary>Never null. When nothing is usable it holds the defaults, with no broker.</summary>
        public GatewayConfig Current { get; }

        /// <summary>Why nothing is usable, or null.</summary>
        public string Problem { get; }

        /// <summary>Whether the <see cref="Problem"/> is that no config was ever installed.</summary>
        public bool IsMissing { get; }

        /// <summary>Whether <see cref="Current"/> came over MQTT, and overrides the installed file.</summary>
        public bool IsRemote { get; private set; }

        /// <summary>Whether the next start forgets <see cref="Current"/> unless it is kept.</summary>
        public bool IsOnTrial { get; private set; }

        /// <summary>Whether the latest change failed its trial.</summary>
        public bool RolledBack => RollbackReason != null;

        /// <summary>Why it failed, as a clause that starts in lower case; or null.</summary>
        public string RollbackReason { get; private set; }

        /// <summary>For a board, whose installed file is on its flash. The text is not kept, since it may be a tenth of the heap.</summary>
        public static ConfigStore OnFlash(IFileStore files) =>
            new ConfigStore(files, Read(files, InstalledName)) { _installed = null, _isInstalledOnFlash = true };

        /// <summary>Throws <see cref="BadInputException"/> unless the gateway could start on it.</summary>
        public static GatewayConfig ReadInstalled(byte[] installedOrNull)
        {
            return ConfigReader.Read(installedOrNull ?? throw new BadInputException("No config is installed."));
        }

        public ConfigSnapshot TakeSnapshot()
        {
            byte[] slotFile = Read(_files, _spare == FirstSlot ? SecondSlot : FirstSlot);
            return new ConfigSnapshot
            {
                Current = Current,
                Installed = _isInstalledOnFlash ? Read(_files, InstalledName) : _installed,
                SlotFile = slotFile,
                IsSlotInUse = _inUse != null,
                IsRemote = IsRemote,
            };
        }

        /// <summary>Stores what a snapshot has sealed, for the next start to try. The config in use must have been kept.</summary>
        public bool Propose(byte[] slotFile)
        {
            _note.Delete();
            bool written = _files.Write(_spare, slotFile, slotFile.Length);
            if (!written)
            {
                // A write that reports failure may still have left a whole file.
                _files.Delete(_spare);
            }

            return written;
        }

        /// <summary>
        /// Stores what a snapshot has sealed as a change that is kept already, for a caller that applies it to <see cref="Current"/>.
        /// </summary>
        public bool Adopt(byte[] slotFile)
        {
            byte[] kept = new byte[slotFile.Length + 1];
            slotFile.CopyTo(kept, 0);
            kept[slotFile.Length] = ConfigSlot.KeptMark;
            if (!Keep() || !Propose(kept))
            {
                return false;
            }

            _inUse = _spare;
            _spare = _inUse == FirstSlot ? SecondSlot : FirstSlot;
            IsRemote = true;
            ForgetRollback();
            return true;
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
        public void Reject(string reason)
        {
            _note.Write(reason);
            Mark(_inUse, ConfigSlot.RejectedMark);
        }

        /// <summary>Deletes the change that failed.</summary>
        public void ForgetRollback()
        {
            RollbackReason = null;
            _files.Delete(_spare);
            _note.Delete();
        }

        // A read that fails once must not pass for a file that is not there.
        private static byte[] Read(IFileStore files, string name) =>
            files.Read(name) ?? (files.Length(name) < 0 ? null : new RetryingFiles(files).Read(name));

        private bool Mark(string slot, byte mark) => _files.Append(slot, new[] { mark }, 1);

        private GatewayConfig Choose()
        {
            var first = new ConfigSlot(Read(_files, FirstSlot));
            var second = new ConfigSlot(Read(_files, SecondSlot));
            _spare = FirstSlot;
            if (first.Generation == 0 && second.Generation == 0)
            {
                return ReadInstalled(_installed);
            }

            // A newly installed file is the later word, and ends all remote changes. A missing one changes nothing.
            bool secondIsNewer = second.Generation > first.Generation;
            if (_installed != null && (secondIsNewer ? second : first).InstalledCrc != Crc32.Of(_installed, 0, _installed.Length))
            {
                GatewayConfig installed = ReadInstalled(_installed);
                _files.Delete(secondIsNewer ? FirstSlot : SecondSlot);
                _files.Delete(secondIsNewer ? SecondSlot : FirstSlot);
                return installed;
            }

            GatewayConfig config = TryStart(secondIsNewer ? second : first, secondIsNewer);
            if (config != null)
            {
                return config;
            }

            _spare = secondIsNewer ? SecondSlot : FirstSlot;
            ConfigSlot older = secondIsNewer ? first : second;
            return (older.IsKept && first.InstalledCrc == second.InstalledCrc ? TryStart(older, !secondIsNewer) : null)
                ?? ReadInstalled(_installed);
        }

        private GatewayConfig TryStart(ConfigSlot slot, bool isSecond)
        {
            string name = isSecond ? SecondSlot : FirstSlot;

            // The start is counted before the config is parsed, in case parsing is what exhausts the memory.
            string failure = slot.IsKept ? null
                : slot.IsRejected ? _note.Read() ?? "it did not reach the broker"
                : slot.Starts >= MaxTrialStarts ? "the gateway crashed or lost power three times before it had proved itself"
                : !Mark(name, ConfigSlot.StartedMark) ? "the flash could not be written"
                : null;
            if (failure != null)
            {
                RollbackReason = failure;
                return null;
            }

            try
            {
                GatewayConfig config = slot.Json.Length > 0 ? ConfigReader.Read(slot.Json) : ReadInstalled(_installed);
                IsRemote = slot.Json.Length > 0;
                IsOnTrial = !slot.IsKept;
                _inUse = name;
                _spare = isSecond ? FirstSlot : SecondSlot;
                return config;
            }
            catch (BadInputException error)
            {
                // Older firmware may not know all its keys.
                RollbackReason ??= "this firmware refuses it. " + error.Message.Split('\n')[0].TrimEnd('.');
                return null;
            }
        }
    }
}
