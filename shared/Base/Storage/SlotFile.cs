using System;
using Ceibo.Ports;

namespace Ceibo.Storage
{
    /// <summary>
    /// A small value that survives a power cut during its own update. It alternates between the files
    /// <c>name.a</c> and <c>name.b</c>, so a torn write leaves the value before it readable.
    /// </summary>
    internal sealed class SlotFile
    {
        // A slot is: version (1 byte), generation (4), content, CRC-32 of all that (4).
        private const int GenerationAt = 1;
        private const int ContentAt = 5;
        private const int Unread = -1;

        private readonly IFileStore _files;
        private readonly string _name;
        private readonly byte _version;

        // Odd generations live in slot a and even ones in slot b. Zero means that neither holds a value.
        private int _generation = Unread;

        /// <summary>
        /// <paramref name="version"/> is that of the content's format. A value of another version is neither read nor replaced.
        /// </summary>
        public SlotFile(IFileStore files, string name, byte version)
        {
            _files = files;
            _name = name;
            _version = version;
        }

        /// <summary>What the last <see cref="Read"/> has found.</summary>
        public SlotState State { get; private set; }

        /// <summary>Whether a file's name is that of a slot.</summary>
        public static bool IsSlot(string fileName) => fileName.EndsWith(".a") || fileName.EndsWith(".b");

        /// <summary>The latest whole value, or null. <see cref="State"/> tells whether null means that there is none.</summary>
        public byte[] Read()
        {
            State = SlotState.Sound;
            byte[] odd = ReadSlot(1);
            byte[] even = ReadSlot(2);
            byte[] newest = GenerationOf(odd) > GenerationOf(even) ? odd : even;
            _generation = GenerationOf(newest);
            State = newest != null && newest[0] != _version ? SlotState.OtherVersion : State;
            if (newest == null || State == SlotState.OtherVersion)
            {
                return null;
            }

            byte[] content = new byte[newest.Length - ContentAt - Crc32.Bytes];
            Array.Copy(newest, ContentAt, content, 0, content.Length);
            return content;
        }

        /// <summary>Returns true once the value is durable. After false, a read gives either this value or the one before.</summary>
        public bool Write(byte[] content) => Commit(BeginDraft().Add(content));

        /// <summary>Starts a value for <see cref="Commit"/>. Nothing else may write this file in between.</summary>
        public SlotDraft BeginDraft()
        {
            if (_generation == Unread || State == SlotState.Unreadable)
            {
                Read();
            }

            byte[] header = new byte[ContentAt];
            header[0] = _version;
            LittleEndian.Write(header, GenerationAt, 4, _generation + 1);
            return new SlotDraft().Add(header);
        }

        /// <summary>As <see cref="Write"/>. After a failure the same draft may be tried again.</summary>
        public bool Commit(SlotDraft draft)
        {
            // Failing flash can deny that a slot exists, and that slot would later outrank the first generation.
            if (State >= SlotState.Unreadable || (_generation == 0 && !_files.Delete(SlotName(2))))
            {
                return false;
            }

            int generation = _generation + 1;
            byte[] slot = draft.Seal();
            if (!_files.Write(SlotName(generation), slot, slot.Length))
            {
                return false;
            }

            _generation = generation;
            return true;
        }

        /// <summary>Removes the value. The older slot goes first, so that a power cut cannot bring it back.</summary>
        public bool Delete()
        {
            Read();
            bool gone = State < SlotState.Unreadable && _files.Delete(SlotName(_generation + 1)) && _files.Delete(SlotName(_generation));
            _generation = Unread;
            return gone;
        }

        private static int GenerationOf(byte[] slot) => slot == null ? 0 : LittleEndian.ReadInt32(slot, GenerationAt);

        private string SlotName(int generation) => _name + ((generation & 1) == 1 ? ".a" : ".b");

        private byte[] ReadSlot(int generation)
        {
            string name = SlotName(generation);
            byte[] slot = _files.Read(name);
            if (slot != null && slot.Length >= ContentAt + Crc32.Bytes && Crc32.IsSealed(slot, 0, slot.Length - Crc32.Bytes))
            {
                return slot;
            }

            SlotState found = slot != null ? SlotState.Damaged : _files.Length(name) >= 0 ? SlotState.Unreadable : SlotState.Sound;
            State = found > State ? found : State;
            return null;
        }
    }
}
