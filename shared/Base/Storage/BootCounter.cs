using System;
using Ceibo.Ports;

namespace Ceibo.Storage
{
    /// <summary>Gives each start a number that no earlier start has used, also after a wipe and when the flash cannot be trusted.</summary>
    internal sealed class BootCounter
    {
        /// <summary>Numbers drawn because the count is lost start here, far above any that counting reaches.</summary>
        public const int FirstRandom = 1000000000;

        public readonly int Boot;

        /// <summary>Whether the flash shows that no gateway has run on it since it was wiped.</summary>
        public readonly bool IsFirstStart;

        /// <summary>False when the flash would not take the number.</summary>
        public readonly bool IsSaved;

        // An empty flash may be a wiped one, so the count starts at a random place, well clear of counts that began at 1.
        private const int LowestStart = 1000000;
        private const int HighestStart = 900000000;

        private const string Name = "boot";
        private const byte Version = 1;
        private const int Bytes = 4;

        public BootCounter(IFileStore files, Random random)
        {
            var file = new SlotFile(files, Name, Version);
            byte[] stored = file.Read();
            string[] names = stored == null ? files.List() : new string[0];
            IsFirstStart = stored == null && names != null && !ShowsEarlierStart(names);
            int boot = stored != null && stored.Length == Bytes ? LittleEndian.ReadInt32(stored, 0) + 1
                : IsFirstStart ? LowestStart + random.Next(HighestStart - LowestStart)
                : FirstRandom + random.Next(FirstRandom);
            byte[] content = new byte[Bytes];
            LittleEndian.Write(content, 0, Bytes, boot);

            // Both slots get the number before it is used, so that the loss of either cannot bring back an old one.
            IsSaved = names != null && file.Write(content) && file.Write(content);
            Boot = IsSaved ? boot : FirstRandom + random.Next(FirstRandom);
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
