using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Config
{
    /// <summary>
    /// Why a change failed its trial, for the start that follows. It is the reason as UTF-8, in the slots <c>rollback</c>.
    /// </summary>
    internal sealed class RollbackNote
    {
        private const byte Version = 1;
        private const int MaxLength = 200;

        private readonly SlotFile _file;

        public RollbackNote(IFileStore files)
        {
            _file = new SlotFile(files, "rollback", Version);
        }

        /// <summary>Null when there is none.</summary>
        public string Read() => _file.Read() is byte[] text ? Utf8.DecodeLong(text, 0, text.Length) : null;

        public void Write(string reason) => _file.Write(Utf8.Encode(reason.Length > MaxLength ? reason.Substring(0, MaxLength) : reason));

        public void Delete() => _file.Delete();
    }
}
