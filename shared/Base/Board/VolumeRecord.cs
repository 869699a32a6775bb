using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Board
{
    /// <summary>
    /// The size of the board's volume. The runtime reports neither that nor the free space, so <c>ceibo flash</c> writes it down.
    /// </summary>
    internal static class VolumeRecord
    {
        private const string Name = "volume";
        private const byte Version = 1;
        private const int Bytes = 4;

        /// <summary>0 on a board that was set up some other way.</summary>
        public static int ReadKb(IFileStore files)
        {
            byte[] stored = new SlotFile(files, Name, Version).Read();
            return stored != null && stored.Length == Bytes ? LittleEndian.ReadInt32(stored, 0) : 0;
        }

        public static bool Write(IFileStore files, int volumeKb)
        {
            byte[] content = new byte[Bytes];
            LittleEndian.Write(content, 0, Bytes, volumeKb);
            return new SlotFile(files, Name, Version).Write(content);
        }
    }
}
