using System;
using System.Threading;
using Ceibo.Board;
using Ceibo.Config;
using Ceibo.Ports;
using Ceibo.Storage;
using Ceibo.Supervision;

namespace Ceibo.Firmware
{
    /// <summary>Builds the ports, polls the gateway on the main thread, and supervises it from another.</summary>
    internal static class Program
    {
        // One tick of the runtime's scheduler, and 115 bytes at 115200 baud.
        private const int IdleSleepMs = 10;
        private const int CheckIntervalMs = 1000;

        // The runtime's timers wrap after 497 days, and a sleeping thread would never wake.
        private const long MaxUptimeMs = 490L * 24 * 60 * 60 * 1000;

        // Each start writes to flash, so a fault that returns at every start must not bring starts any faster.
        private const int ShortestFailedBootMs = 45_000;

        // About half of what a board is estimated to keep up with. Below it, a queue of readings is the uplink's doing, and goes to flash.
        private const int OverloadPerSecond = 15;

        public static void Main() => Run(null);

        /// <summary><paramref name="extension"/> is null in the single image.</summary>
        public static void Run(IFirmwareExtension extension)
        {
            StaticTables.Fill();
            var clock = new BoardClock();
            var log = new ConsoleLog();
            var board = new Esp32Board(clock, log);
            var files = new StartupFiles(new FlashFiles());
            var ports = new GatewayPorts
            {
                Clock = clock,
                Log = log,
                Board = board,
                Files = files,
                Json = new NanoJsonParser(),
                Worker = new ThreadWorker(),
                OverloadPerSecond = OverloadPerSecond,
            };

            // First of all, since the runtime does not restart a board whose last thread has ended.
            var supervisor = new Supervisor(ports);
            new Thread(() => Supervise(supervisor)).Start();

            Gateway gateway = null;
            try
            {
                var watchdogPin = new RememberedPin(ports.Files, "watchdog");
                board.OpenWatchdog(watchdogPin.Number);

                var installed = new InstalledConfig(ports.Files);
                ConfigStore config = installed.Store;
                log.Write("Starting the gateway " + config.Current.Name + ".");
                board.OpenPins(config.Current.Pins);
                watchdogPin.Remember(config.Current.Pins.Watchdog);
                var uart = new Uart(config.Current.Pins);
                ports.Serial = uart;
                ports.Broker = new M2MqttBroker();
                int volumeKb = VolumeRecord.ReadKb(new RetryingFiles(ports.Files));
                int reservedKb = extension == null ? 0 : extension.ReservedKb;
                ports.VolumeKb = volumeKb > reservedKb ? volumeKb - reservedKb : 0;

                var health = new FirmwareHealth();
                gateway = new Gateway(ports, config);
                gateway.AddHealthSource(uart);
                gateway.AddHealthSource(health);
                extension?.Attach(gateway, ports, config);

                // Some stages read their files at the first poll.
                gateway.Poll();
                files.EndStartup();

                // Reading the config leaves what lasts scattered through the heap, and the runtime compacts only once
                // an allocation has failed, which for a string is too late.
                nanoFramework.Runtime.Native.GC.Run(true);
                PollUntilStopped(gateway, supervisor, health, clock, installed, extension);
            }
            catch (Exception error)
            {
                Recover(error, gateway, supervisor, ports, extension);
            }
        }

        private static void PollUntilStopped(
            Gateway gateway,
            Supervisor supervisor,
            FirmwareHealth health,
            BoardClock clock,
            InstalledConfig installed,
            IFirmwareExtension extension)
        {
            long nextCheckMs = 0;
            while (!gateway.IsStopped)
            {
                long startMs = clock.MonotonicMs;
                if (startMs >= nextCheckMs)
                {
                    nextCheckMs = startMs + CheckIntervalMs;
                    extension?.Poll(startMs);
                    if (startMs >= MaxUptimeMs || installed.HasAppeared(startMs))
                    {
                        gateway.BeginRestart(startMs >= MaxUptimeMs ? "uptime_limit" : "config_found");
                    }
                }

                bool moreWork = gateway.Poll();
                supervisor.Beat();
                health.NotePoll(clock.MonotonicMs - startMs);
                if (!moreWork)
                {
                    Thread.Sleep(IdleSleepMs);
                }
            }
        }

        private static void Supervise(Supervisor supervisor)
        {
            // Once it has asked for a restart it feeds nothing, so the external watchdog stands behind that too.
            while (supervisor.Check())
            {
                Thread.Sleep(Supervisor.CheckIntervalMs);
            }
        }

        private static void Recover(
            Exception error, Gateway gateway, Supervisor supervisor, GatewayPorts ports, IFirmwareExtension extension)
        {
            bool mayFailAgain = true;
            try
            {
                gateway?.Flush();
                ports.Log.Write("The gateway failed: " + error.Message);
                mayFailAgain = extension == null || !extension.NoteCrash(error);
            }
            catch (Exception)
            {
                // Short of memory, most likely. The restart matters more.
            }

            long uptimeMs = ports.Clock.MonotonicMs;
            if (mayFailAgain && uptimeMs < ShortestFailedBootMs)
            {
                Thread.Sleep(ShortestFailedBootMs - (int)uptimeMs);
            }

            supervisor.Fail(error);
        }
    }
}
