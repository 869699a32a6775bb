using System;
using System.Device.Wifi;
using System.Net.NetworkInformation;
using System.Threading;
using nanoFramework.Networking;

namespace Ceibo.Firmware
{
    /// <summary>
    /// Waits for what a broker connection needs: an address on Ethernet or Wi-Fi, and for TLS the date. The runtime joins the
    /// network and asks for the time by itself; this class prods it when either fails to come.
    /// WifiNetworkHelper is not used: ConnectDhcp rewrites flash on every attempt, and Reconnect only waits.
    /// </summary>
    internal sealed class BoardNetwork
    {
        private const int WaitLimitMs = 10_000;
        private const int WaitStepMs = 250;

        // The clock starts at 1970.
        private const int EarliestTrueYear = 2021;

        // Sntp.UpdateNow restarts lwIP's client from the wrong task and without its lock. The runtime starts that client
        // just after an address arrives, and the chip aborts if it is running by then. So it is called only once an
        // address has been held for this long, and no more often, when the client is most likely idle.
        private const int SntpQuietMs = 30_000;
        private const long Never = long.MaxValue;

        private readonly BoardClock _clock = new BoardClock();
        private WifiAdapter _adapter;
        private long _askForDateMs = Never;

        private delegate bool Condition();

        /// <summary>Blocks until the network is ready and returns null, or gives up and returns what is missing.</summary>
        public string WaitUntilReady(bool needsDate)
        {
            if (!HasAddress())
            {
                _askForDateMs = Never;
                string lack = WaitForAddress();
                if (lack != null)
                {
                    return lack;
                }
            }

            if (!needsDate || HasDate())
            {
                return null;
            }

            AskForDateIfDue();
            return WaitFor(HasDate) ? null : "no time from SNTP, which TLS needs to check the certificate";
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
                // An interface that has not started shows its stored address, and for DHCP nanoff stores 255.255.255.255.
                NetworkInterfaceType type = network.NetworkInterfaceType;
                bool isUplink = type == NetworkInterfaceType.Wireless80211 || type == NetworkInterfaceType.Ethernet;
                if (isUplink && network.IPv4Address != "0.0.0.0" && network.IPv4Address != "255.255.255.255")
                {
                    return true;
                }
            }

            return false;
        }

        private static bool HasEthernet()
        {
            foreach (NetworkInterface network in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (network.NetworkInterfaceType == NetworkInterfaceType.Ethernet)
                {
                    return true;
                }
            }

            return false;
        }

        // Left alone, the client may not ask again for 15 minutes.
        private void AskForDateIfDue()
        {
            long nowMs = _clock.MonotonicMs;
            bool isDue = nowMs >= _askForDateMs;
            if (isDue || _askForDateMs == Never)
            {
                _askForDateMs = nowMs + SntpQuietMs;
            }

            if (isDue)
            {
                Sntp.UpdateNow();
            }
        }

        private string WaitForAddress()
        {
            Wireless80211Configuration[] stored = Wireless80211Configuration.GetAllWireless80211Configurations();
            bool hasWifi = stored.Length > 0 && !string.IsNullOrEmpty(stored[0].Ssid);
            if (!hasWifi && !HasEthernet())
            {
                return "no Wi-Fi network is stored; run ceibo flash with --wifi";
            }

            if (WaitFor(HasAddress))
            {
                return null;
            }

            if (!hasWifi)
            {
                return "no address on Ethernet; check the cable and the network's DHCP server";
            }

            Rejoin(stored[0]);
            return "no address from the Wi-Fi network";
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
