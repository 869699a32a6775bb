using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Monitoring;
using Ceibo.Network;
using Ceibo.Ports;
using Ceibo.Radio;
using Ceibo.RangeTest;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>Judges the mesh's nodes and links. Each tick looks at one node, so its cost does not grow with the mesh.</summary>
    internal sealed class HealthStage : IHealthSource, IRequestHandler
    {
        // A longer gap between ticks means that the gateway was frozen.
        private const int LongestTickMs = 3000;
        private const int ResetNodesPerTick = 4;

        private readonly DiagnosisContext _context;
        private readonly RadioKeeper _radio;
        private readonly SiteLevel _site;
        private readonly Liveness _liveness;
        private readonly LinkStage _links;
        private readonly ProbePlanner _planner;
        private readonly SupplyWatch _supply;
        private readonly Redundancy _redundancy;
        private readonly BaselineStore _store;
        private long _listenedMs;
        private int _next;
        private Node _moved;
        private int _nodesToReset;

        public HealthStage(MeshNetwork network, MonitorStage monitors, GatewayConfig config, IAlarmSink alarms, IFileStore files)
        {
            _context = new DiagnosisContext(network.Nodes, network.Links, config, alarms);
            _radio = network.Radio;
            _site = new SiteLevel(_context);
            var levels = new LinkLevels(_context, _site);
            var quality = new LinkQuality(_context, _site, levels);
            _liveness = new Liveness(_context, _site);
            _links = new LinkStage(_context, _site, levels, quality);
            _planner = new ProbePlanner(_context, _liveness, _site, levels, quality);
            _supply = new SupplyWatch(_context);
            _redundancy = new Redundancy(_context, _site);
            _store = new BaselineStore(_context, _site, levels, files);

            monitors.Prober.Planner = _planner;
            monitors.Neighbors.TableRead += _links.OnTable;
            network.Links.Sampled += _links.OnSample;
            network.Nodes.SupplyRead += _supply.OnRead;
            network.Radio.BecameReady += nowMs => _liveness.Forgive();
        }

        public void Tick(long nowMs)
        {
            long elapsedMs = nowMs - _context.NowMs;
            _context.NowMs = nowMs;
            if (!_radio.IsReady || elapsedMs > LongestTickMs)
            {
                return;
            }

            _listenedMs += elapsedMs;
            _context.ClockS = 1 + (int)(_listenedMs / 1000);
            if (_nodesToReset > 0 && _store.IsLoaded)
            {
                Reset();
                return;
            }

            _store.Step();
            _redundancy.Step();
            if (_next == _context.Nodes.Count)
            {
                _next = 0;
                _site.EndSweep();
                _liveness.EndSweep();
                return;
            }

            Node node = _context.Nodes[_next++];
            _planner.Review(node, _liveness.Review(node));
            _supply.Review(node);
            _links.Review(node);
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            _site.Describe(health);
            counters.Whole("baselines_refused", _context.RecordsRefused).Whole("baseline_file_errors", _store.Failures);
        }

        /// <summary>Answers <c>request/reset-baseline</c>.</summary>
        public string Handle(JsonSection request, long nowMs)
        {
            request.Allow("node");
            _radio.RequireReady();
            Node moved = request.Has("node") ? TestTargets.Find(_context.Nodes, request) : null;
            if (_nodesToReset > 0)
            {
                throw new BadInputException("Another reset is under way. Try again in a few seconds.");
            }

            _moved = moved;
            _nodesToReset = _context.Nodes.Count;
            if (_store.IsLoaded)
            {
                Reset();
            }

            return new JsonFields().Text("node", moved?.Hex).ToString();
        }

        private void Reset()
        {
            for (int i = 0; i < ResetNodesPerTick && _nodesToReset > 0; i++)
            {
                _links.Reset(_context.Nodes[--_nodesToReset], _moved);
            }

            _store.SaveNow();
            if (_moved == null)
            {
                _site.Reset();
            }
        }
    }
}
