using System.Text;
using Ceibo.Common;

namespace Ceibo.Flashing;

/// <summary>A Wi-Fi network that the board can store. The password never comes from the command line, where others could read it.</summary>
internal sealed class WifiCredentials
{
    public const string PasswordVariable = "CEIBO_WIFI_PASSWORD";

    // The runtime keeps each in a fixed field with a terminator, so one byte less than Wi-Fi allows.
    private const int MaxSsidBytes = 31;
    private const int MaxPasswordBytes = 63;
    private const int MinPasswordBytes = 8;

    public WifiCredentials(string ssid, string password)
    {
        if (Encoding.UTF8.GetByteCount(ssid) is 0 or > MaxSsidBytes)
        {
            throw new InputException($"--wifi needs a network name of 1 to {MaxSsidBytes} bytes.");
        }

        if (Encoding.UTF8.GetByteCount(password) is > 0 and < MinPasswordBytes or > MaxPasswordBytes)
        {
            throw new InputException(
                $"A Wi-Fi password has {MinPasswordBytes} to {MaxPasswordBytes} characters, or none for an open network.");
        }

        Ssid = ssid;
        Password = password;
    }

    public string Ssid { get; }

    public string Password { get; }
}
