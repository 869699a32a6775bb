using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Update.Packages
{
    /// <summary>The secret that <c>ceibo flash</c> puts on one gateway, and that a package for it must be signed with.</summary>
    internal static class UpdateKey
    {
        public const int Bytes = 32;

        private const string Name = "update-key";
        private const byte Version = 1;

        /// <summary>Null when there is none, or it is damaged.</summary>
        public static byte[] Read(IFileStore files)
        {
            byte[] key = new SlotFile(files, Name, Version).Read();
            return key != null && key.Length == Bytes ? key : null;
        }

        public static bool Write(IFileStore files, byte[] key) => new SlotFile(files, Name, Version).Write(key);
    }
}
