using System.Text;
using Ceibo.Config;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Portable.Tests.Bench
{
    /// <summary>The whole gateway between ports in memory, on either runtime.</summary>
    internal sealed class GatewayBench
    {
        public readonly BenchBoard Board = new BenchBoard();
        public readonly BenchRadio Radio = new BenchRadio();
        public readonly BenchBroker Broker = new BenchBroker();
        public readonly BenchFiles Files = new BenchFiles();

        public Gateway Gateway;

        /// <summary>While it is set, the worker finishes no job.</summary>
        public bool IsWorkerSlow;

        private const int StepMs = 20;

        private readonly BenchWorker _worker = new BenchWorker();
        private readonly IJsonParser _json;
        private readonly byte[] _config;

        public GatewayBench(string configJson, IJsonParser json)
        {
            _json = json;
            _config = Encoding.UTF8.GetBytes(configJson);

            // With a count of 0 on flash the first boot is number 1, where an empty flash would draw one at random.
            new SlotFile(Files, "boot", 1).Write(new byte[4]);
            Boot();
        }

        /// <summary>Starts a new gateway on the same files, as after a power cut.</summary>
        public void Boot()
        {
            var ports = new GatewayPorts
            {
                Serial = Radio,
                Broker = Broker,
                Files = Files,
                Clock = Board,
                Board = Board,
                Json = _json,
                Log = Board,
                Worker = _worker,
            };
            Gateway = new Gateway(ports, new ConfigStore(Files, _config));
        }

        public void Run(int durationMs)
        {
            for (int passedMs = 0; passedMs < durationMs; passedMs += StepMs)
            {
                Board.MonotonicMs += StepMs;
                while (Gateway.Poll() || (!IsWorkerSlow && _worker.Finish()))
                {
                }
            }
        }
    }
}
