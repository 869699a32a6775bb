using System;
using System.Device.Wifi;
using System.Net.NetworkInformation;
using System.Threading;
using nanoFramework.Networking;

namespace Ceibo.Firmware
{
    /// <summary>
    /// Waits for what a broker connection needs: an address, and for TLS the date. The runtime joins the
    /// stored network and asks for the time by itself; this class prods it when either fails to come.
    /// WifiNetworkHelper is not used: ConnectDhcp rewrites flash on every attempt, and Reconnect only waits.
    /// </summary>
    internal sealed class WifiNetwork
    {
        private const int WaitLimitMs = 10_000;
        private const int WaitStepMs = 250;

        // The clock starts at 1970.
        private const int EarliestTrueYear = 2021;

        private WifiAdapter _adapter;

        private delegate bool Condition();

        /// <summary>Blocks until the network is ready and returns null, or gives up and returns what is missing.</summary>
        public string WaitUntilReady(bool needsDate)
        {
            Wireless80211Configuration[] stored = Wireless80211Configuration.GetAllWireless80211Configurations();
            if (stored.Length == 0 || string.IsNullOrEmpty(stored[0].Ssid))
            {
                return "no Wi-Fi network is stored; run ceibo flash with --wifi";
            }

            if (!WaitFor(HasAddress))
            {
                Rejoin(stored[0]);
                return "no address from the Wi-Fi network";
            }

            if (needsDate && !WaitFor(HasDate))
            {
                // Left alone, the client may not ask again for 15 minutes.
                Sntp.UpdateNow();
                return "no time from SNTP, which TLS needs to check the certificate";
            }

            return null;
        }

        private static bool WaitFor(Condition condition)
        {
            for (int waitedMs = 0; !condition(); waitedMs += WaitStepMs)
            {
                if (waitedMs >= WaitLimitMs)
                {
                    return false;
                }

                Thread.Sleep(WaitStepMs);
            }

            return true;
        }

        private static bool HasDate() => DateTime.UtcNow.Year >= EarliestTrueYear;

        private static bool HasAddress()
        {
            foreach (NetworkInterface network in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (network.NetworkInterfaceType == NetworkInterfaceType.Wireless80211 && network.IPv4Address != "0.0.0.0")
                {
                    return true;
                }
            }

            return false;
        }

        // The runtime retries only in answer to a disconnection, so an association without a lease would last for ever.
        private void Rejoin(Wireless80211Configuration stored)
        {
            // Each adapter object stays registered for events until it is disposed, so one is kept.
            _adapter ??= WifiAdapter.FindAllAdapters()[0];
            _adapter.Connect(stored.Ssid, WifiReconnectionKind.Automatic, stored.Password ?? string.Empty);
        }
    }
}
