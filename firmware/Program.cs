using System;
using System.Threading;
using Ceibo.Board;
using Ceibo.Config;
using Ceibo.Ports;
using Ceibo.Supervision;

namespace Ceibo.Firmware
{
    /// <summary>Builds the ports, polls the gateway on the main thread, and supervises it from another.</summary>
    internal static class Program
    {
        // One tick of the runtime's scheduler, and 115 bytes at 115200 baud.
        private const int IdleSleepMs = 10;

        // The runtime's timers wrap after 497 days, and a sleeping thread would never wake.
        private const long MaxUptimeMs = 490L * 24 * 60 * 60 * 1000;

        // Each start writes to flash, so a fault that returns at every start must not bring starts any faster.
        private const int ShortestFailedBootMs = 45_000;

        public static void Main()
        {
            var clock = new BoardClock();
            var log = new ConsoleLog();
            var board = new Esp32Board(clock, log);
            var ports = new GatewayPorts
            {
                Clock = clock,
                Log = log,
                Board = board,
                Files = new FlashFiles(),
                Json = new NanoJsonParser(),
                Worker = new ThreadWorker(),
            };

            // First of all, since the runtime does not restart a board whose last thread has ended.
            var supervisor = new Supervisor(ports);
            new Thread(() => Supervise(supervisor)).Start();

            Gateway gateway = null;
            try
            {
                var watchdogPin = new RememberedPin(ports.Files, "watchdog");
                board.OpenWatchdog(watchdogPin.Number);

                // Without a usable config this holds the defaults, so the LED, the button and the watchdog still work.
                var config = ConfigStore.OnFlash(ports.Files);
                log.Write("Starting the gateway " + config.Current.Name + ".");
                board.OpenPins(config.Current.Pins);
                watchdogPin.Remember(config.Current.Pins.Watchdog);
                var uart = new Uart(config.Current.Pins);
                ports.Serial = uart;
                ports.Broker = new M2MqttBroker();

                var health = new FirmwareHealth();
                gateway = new Gateway(ports, config);
                gateway.AddHealthSource(uart);
                gateway.AddHealthSource(health);

                // Reading the config leaves what lasts scattered through the heap, and the runtime compacts only once
                // an allocation has failed, which for a string is too late.
                nanoFramework.Runtime.Native.GC.Run(true);
                PollUntilStopped(gateway, supervisor, health, clock);
            }
            catch (Exception error)
            {
                Recover(error, gateway, supervisor, ports);
            }
        }

        private static void PollUntilStopped(Gateway gateway, Supervisor supervisor, FirmwareHealth health, BoardClock clock)
        {
            while (!gateway.IsStopped)
            {
                long startMs = clock.MonotonicMs;
                if (startMs >= MaxUptimeMs)
                {
                    gateway.BeginRestart("uptime_limit");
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

        private static void Recover(Exception error, Gateway gateway, Supervisor supervisor, GatewayPorts ports)
        {
            try
            {
                gateway?.Flush();
                ports.Log.Write("The gateway failed: " + error.Message);
            }
            catch (Exception)
            {
                // Short of memory, most likely. The restart matters more.
            }

            long uptimeMs = ports.Clock.MonotonicMs;
            if (uptimeMs < ShortestFailedBootMs)
            {
                Thread.Sleep(ShortestFailedBootMs - (int)uptimeMs);
            }

            supervisor.Fail(error);
        }
    }
}
