using Ceibo.Flashing.Images;

namespace Ceibo.Flashing;

/// <summary>Everything that goes on one board, already checked.</summary>
/// <param name="Runtime">Null to keep the board's.</param>
/// <param name="Release">Null when there is none, or the single image was asked for.</param>
/// <param name="BootWait">How long to follow the log for a connection to the broker.</param>
internal sealed record FlashRequest(
    string Port,
    RuntimeChoice? Runtime,
    BoardFiles Files,
    WifiCredentials? Wifi,
    ApplicationImage Image,
    Release? Release,
    Layout Layout,
    KeyFolder Keys,
    TimeSpan BootWait);
