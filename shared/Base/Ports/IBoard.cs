namespace Ceibo.Ports
{
    /// <summary>The pins and services of whatever the gateway runs on. No member blocks or throws.</summary>
    internal interface IBoard
    {
        /// <summary>The button's raw level, bounce included.</summary>
        bool ButtonDown { get; }

        /// <summary>Free managed memory, or −1 when the host has no such figure.</summary>
        long FreeMemoryBytes { get; }

        /// <summary>The hardware's own account of the last reset, or null when it has none.</summary>
        string ResetCause { get; }

        /// <summary>A number that differs between boards and between starts, to seed jitter.</summary>
        int RandomSeed { get; }

        void SetLed(bool lit);

        /// <summary>Holds the radio in reset, or lets it go. Returns false when no reset line is wired.</summary>
        bool HoldRadioInReset(bool hold);

        /// <summary>Gives the external watchdog one pulse.</summary>
        void FeedWatchdog();

        /// <summary>Starts the gateway afresh. It may return first; the old instance is not polled again.</summary>
        void Restart();
    }
}
