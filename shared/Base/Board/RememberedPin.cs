using Ceibo.Config;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Board
{
    /// <summary>
    /// The pin that the config named at the last start. A large config can take a board longer to read than the
    /// watchdog waits, so its pin has to be known before the config is.
    /// </summary>
    internal sealed class RememberedPin
    {
        private const byte Version = 1;

        private readonly SlotFile _file;

        public RememberedPin(IFileStore files, string name)
        {
            _file = new SlotFile(files, name, Version);
            byte[] stored = _file.Read();
            Number = stored != null && stored.Length == 1 ? stored[0] + PinConfig.NotWired : PinConfig.NotWired;
        }

        /// <summary><see cref="PinConfig.NotWired"/> until one has been remembered, since a guess could drive the wrong pin.</summary>
        public int Number { get; private set; }

        /// <summary>Writes only a change.</summary>
        public void Remember(int number)
        {
            if (number != Number && _file.Write(new[] { (byte)(number - PinConfig.NotWired) }))
            {
                Number = number;
            }
        }
    }
}
