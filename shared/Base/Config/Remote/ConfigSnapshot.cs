using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>What a <see cref="ConfigStore"/> held at one moment, for a job to work from while the store moves on.</summary>
    internal sealed class ConfigSnapshot
    {
        public GatewayConfig Current;

        /// <summary>The installed file, or null.</summary>
        public byte[] Installed;

        /// <summary>The slot that a change must not overwrite, unchecked; or null.</summary>
        public byte[] SlotFile;

        /// <summary>Whether the gateway started from that slot.</summary>
        public bool IsSlotInUse;

        /// <summary>Whether <see cref="Current"/> is that slot's own config.</summary>
        public bool IsRemote;

        // An installed file may be indented or in UTF-16. A larger one would keep other requests waiting only to be refused.
        private const int MaxSourceBytes = 4 * ConfigEdit.MaxBytes;

        private ConfigSlot _slot;

        /// <summary>The text of <see cref="Current"/>, secrets included.</summary>
        public byte[] Json => (IsRemote ? Slot.Json : Installed) ?? throw Unreadable();

        private ConfigSlot Slot
        {
            get
            {
                _slot ??= new ConfigSlot(SlotFile);
                return IsSlotInUse && _slot.Generation == 0 ? throw Unreadable() : _slot;
            }
        }

        /// <summary>Refuses a config without white space that is too large to be sent or stored.</summary>
        public static void RequireSize(JsonValue config)
        {
            if (config.End - config.Start > ConfigEdit.MaxBytes)
            {
                throw TooLarge();
            }
        }

        /// <summary><see cref="Json"/>, checked and ready to be merged into.</summary>
        public JsonValue Load()
        {
            byte[] bytes = Json;
            return bytes.Length > MaxSourceBytes ? throw TooLarge() : JsonGuard.Check(bytes, MaxSourceBytes);
        }

        /// <summary>A checked config as a file for <see cref="ConfigStore.Propose"/>. Empty stands for the installed one.</summary>
        public byte[] Seal(byte[] json) => Slot.Successor(Installed, json);

        private static BadInputException TooLarge() => new BadInputException(
            "A config of over " + (ConfigEdit.MaxBytes / 1024).ToString() + " KB cannot be read or changed remotely. Install it instead.");

        private static BadInputException Unreadable() => new BadInputException("The stored config cannot be read. Restart the gateway.");
    }
}
