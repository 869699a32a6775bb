using Ceibo.Config;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Board
{
    /// <summary>
    /// Reads a board's config at the start. Flash that fails looks just like a file that is missing, and a gateway without a config
    /// has no broker to be told anything by, so it keeps looking for one.
    /// </summary>
    internal sealed class InstalledConfig
    {
        public const int LookIntervalMs = 10000;

        /// <summary>Holds the defaults when nothing is usable, so that the LED, the button and the watchdog still work.</summary>
        public readonly ConfigStore Store;

        private readonly RetryingFiles _files;
        private long _nextLookMs;

        public InstalledConfig(IFileStore files)
        {
            _files = new RetryingFiles(files);
            Store = ConfigStore.OnFlash(_files);
        }

        /// <summary>Whether a config that was missing at the start can now be read, so that a restart would use it.</summary>
        public bool HasAppeared(long nowMs)
        {
            if (nowMs < _nextLookMs || !Store.IsMissing)
            {
                return false;
            }

            _nextLookMs = nowMs + LookIntervalMs;
            return _files.Read(ConfigStore.InstalledName) != null;
        }
    }
}
