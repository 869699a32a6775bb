using System;
using System.Text;
using Ceibo.Config;
using Ceibo.Firmware;
using Ceibo.Portable.Tests.Bench;
using Ceibo.Ports;

namespace Ceibo.DeviceBenchmarks
{
    /// <summary>One gateway and its mesh, with a stopwatch on each poll.</summary>
    internal sealed class Forest
    {
        /// <summary>Long enough for the gateway to have probed and inspected a node.</summary>
        public const int LearningMsPerNode = 6000;

        /// <summary>The gateway's own tick, so a step misses none of its timers.</summary>
        public const int StepMs = 250;

        /// <summary>The pace of samples, which keeps even the nodes of the smallest mesh under the flood limit.</summary>
        public const int SampleGapMs = 25;

        public readonly Layout Layout;
        public readonly BenchBoard Board = new BenchBoard();
        public readonly BenchBroker Broker = new BenchBroker { KeepsPayloads = false };
        public readonly ForestRadio Radio;
        public readonly GatewayPorts Ports;
        public readonly long StartTicks;

        /// <summary>How long the latest poll took.</summary>
        public long PollTicks;

        private readonly BenchFiles _files = new BenchFiles();
        private readonly BenchWorker _worker = new BenchWorker();
        private Gateway _gateway;
        private int _nextSender;

        public Forest(Layout layout, Features features)
        {
            HeapUse.Compact();
            Layout = layout;
            Radio = new ForestRadio(new BenchRadio(), layout);
            Ports = new GatewayPorts
            {
                Serial = Radio,
                Broker = Broker,
                Files = _files,
                Clock = Board,
                Board = Board,
                Json = new NanoJsonParser(),
                Log = Board,
                Worker = _worker,
            };
            byte[] config = Encoding.UTF8.GetBytes(layout.Config(features));

            long startTicks = Timing.Ticks;
            var store = new ConfigStore(_files, config);
            _gateway = new Gateway(Ports, store);
            StartTicks = Timing.Ticks - startTicks;
            Figures.Require(store.Problem == null, store.Problem);

            // As the firmware does.
            HeapUse.Compact();
        }

        public Gateway Gateway => _gateway;

        /// <summary>The bytes on flash, which the bench keeps in the heap.</summary>
        public long FlashBytes()
        {
            long bytes = 0;
            foreach (string name in _files.List())
            {
                bytes += _files.Length(name);
            }

            return bytes;
        }

        /// <summary>
        /// Polls once, and does the worker's job off the stopwatch. Returns true when there is more to do at this instant.
        /// </summary>
        public bool Poll()
        {
            Gateway gateway = _gateway;
            long startTicks = DateTime.UtcNow.Ticks;
            bool moreWork = gateway.Poll();
            PollTicks = DateTime.UtcNow.Ticks - startTicks;
            return Radio.Answer() || _worker.Finish() || moreWork;
        }

        public void Settle()
        {
            while (Poll())
            {
            }
        }

        /// <summary>The next router in turn sends a sample.</summary>
        public void SaySample(bool withRoute)
        {
            _nextSender = (_nextSender + (_nextSender + 1 == Layout.Coordinator ? 2 : 1)) % Layout.Count;
            if (withRoute)
            {
                Radio.SayRoute(_nextSender);
            }

            Radio.SaySample(_nextSender);
        }

        /// <summary>Moves time on by a step, in which a router may report. Each does so about every four minutes or sooner.</summary>
        public void BeginStep()
        {
            Board.MonotonicMs += StepMs;
            if (Board.MonotonicMs / StepMs % 2 == 0)
            {
                SaySample(true);
            }
        }

        /// <summary>Runs until the gateway knows every node, route and link.</summary>
        public void Learn()
        {
            for (int passedMs = 0; passedMs < Layout.Count * LearningMsPerNode; passedMs += StepMs)
            {
                BeginStep();
                Settle();
            }

            RequireWholeMesh();
        }

        /// <summary>A figure would flatter a gateway that had lost its radio or knew only part of the mesh.</summary>
        public void RequireWholeMesh()
        {
            int links = 0;
            for (int node = 0; node < Layout.Count; node++)
            {
                links += Layout.Neighbors(node).Count;
            }

            string health = ReadHealth();
            Figures.Require(
                health.Contains("\"nodes\":" + Layout.Count.ToString() + ",\"links\":" + links.ToString())
                    && health.Contains("\"readings_flood_dropped\":0"),
                health);
        }

        public void Ask(string name, string payload)
        {
            Broker.KeepsPayloads = true;
            Broker.Send("ceibo/forest/request/" + name, payload);
        }

        public void RequireAnswer(string name, string words)
        {
            string response = Broker.Last("ceibo/forest/response/" + name) ?? "no response";
            Broker.KeepsPayloads = false;
            Broker.Forget();
            Figures.Require(response.Contains(words), name + " got " + response);
        }

        /// <summary>Skips to the next <c>health</c> message.</summary>
        public string ReadHealth()
        {
            Broker.KeepsPayloads = true;
            Board.MonotonicMs += Delivery.HealthTopic.IntervalMs;
            Settle();
            Broker.KeepsPayloads = false;
            string health = Broker.Last("ceibo/forest/health");
            Broker.Forget();
            return health;
        }

        /// <summary>Lets go of the gateway, and returns the heap that this frees.</summary>
        public long Release()
        {
            long freeBytes = HeapUse.FreeBytes;
            _gateway = null;
            return HeapUse.FreeBytes - freeBytes;
        }
    }
}
