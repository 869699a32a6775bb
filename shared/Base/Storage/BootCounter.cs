using System;
using Ceibo.Ports;

namespace Ceibo.Storage
{
    /// <summary>Gives each start a number that no earlier start has used, also when the flash cannot be trusted.</summary>
    internal static class BootCounter
    {
        /// <summary>Numbers drawn at random start here, far above any that counting from 1 reaches.</summary>
        public const int FirstRandom = 1000000000;

        private const string Name = "boot";
        private const byte Version = 1;
        private const int Bytes = 4;

        public static int Next(IFileStore files, Random random)
        {
            var file = new SlotFile(files, Name, Version);
            byte[] stored = file.Read();
            int drawn = FirstRandom + random.Next(FirstRandom);
            string[] names = stored == null ? files.List() : new string[0];
            if (names == null)
            {
                return drawn;
            }

            int boot = stored != null && stored.Length == Bytes
                ? LittleEndian.ReadInt32(stored, 0) + 1
                : stored != null || ShowsEarlierStart(names) ? drawn : 1;
            byte[] content = new byte[Bytes];
            LittleEndian.Write(content, 0, Bytes, boot);

            // Both slots get the number before it is used, so that the loss of either cannot bring back an old one.
            return file.Write(content) && file.Write(content) ? boot : FirstRandom + random.Next(FirstRandom);
        }

        // Failing flash can deny that a file exists, so only a listing proves a first start.
        private static bool ShowsEarlierStart(string[] names)
        {
            foreach (string name in names)
            {
                if (name == "boot.a" || name == "boot.b" || name == "outbox.a")
                {
                    return true;
                }
            }

            return false;
        }
    }
}
