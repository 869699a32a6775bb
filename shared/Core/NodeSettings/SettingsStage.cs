using System.Text;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Ports;
using Ceibo.Topology;

namespace Ceibo.NodeSettings
{
    /// <summary>
    /// Answers <c>request/node-settings</c>. A router is answered when it is done. For a node that
    /// is asleep or has fallen silent the answer is "pending", and a second one follows with the outcome.
    /// </summary>
    internal sealed class SettingsStage : IDeferredRequestHandler, IJobOwner
    {
        public const string RequestName = "node-settings";

        /// <summary><see cref="Tick"/> has nothing to do before this.</summary>
        public long DueMs;

        // Two attempts that the radio never reports on take 24 s, and a client waits for 30.
        private const int AnswerWithinMs = 26000;

        // Jobs that still wait for a place are answered earlier, since each answer takes a tick and a write to flash.
        private const int QueueAllowanceMs = 12000;
        private const int FlashRetryMs = 10000;

        // Each takes one of the radio's few places. A sleeping node can hold its place for minutes, so one is left for routers.
        private const int MostAsking = 3;
        private const int MostRequesters = 4;
        private const int MaxTransactionBytes = 128;
        private const string NoFlash = "The gateway cannot use its flash, so the request would not outlast a restart. Nothing was changed.";

        private readonly MeshNetwork _network;
        private readonly SettingsReport _report;
        private readonly JobList _jobs;
        private readonly IntervalFile _intervals;
        private bool _isLoaded;
        private long _flashDueMs;
        private long _requestsUntilMs;
        private int _next;

        public SettingsStage(MeshNetwork network, IResponder responder, IFileStore files)
        {
            _network = network;
            _report = new SettingsReport(network.Nodes, responder);
            _jobs = new JobList(files);
            _intervals = new IntervalFile(files);
            network.Awake += OnAwake;
            network.Nodes.Removed += OnRemoved;
        }

        public void Begin(JsonSection request, Requester requester, long nowMs)
        {
            request.Allow("node", "set", "cancel");
            Node node = NodeNames.Require(_network.Nodes, request, "node");
            SettingValues wanted = SettingsReader.Read(request);
            string problem = node == _network.Nodes.Coordinator ? "That is the coordinator. Read or set it up with 'ceibo radio'."
                : Encoding.UTF8.GetBytes(requester.Transaction ?? "").Length > MaxTransactionBytes ? "transaction is longer than 128 bytes."
                : node.Role == XBee.NodeRole.EndDevice ? SettingRules.ProblemForSleeper(wanted, new SettingValues())
                : null;
            if (problem != null || !Load())
            {
                throw new BadInputException(problem ?? NoFlash);
            }

            DueMs = 0;
            _requestsUntilMs = nowMs + (2 * AnswerWithinMs);
            SettingsJob job = _jobs.Find(node);
            if (request.Flag("cancel", false))
            {
                request.Allow("node", "cancel");
                Cancel(job ?? throw new BadInputException("Nothing is pending for " + node.Name + "."), requester, nowMs);
                return;
            }

            if (job == null || !job.IsFor(requester))
            {
                job = Accept(node, job, wanted, requester, nowMs);
            }

            if (job.IsPending)
            {
                _report.Pending(job, requester);
            }
        }

        /// <summary>Starts the jobs that are due, and answers those that have taken too long.</summary>
        public void Tick(long nowMs)
        {
            if (nowMs >= _flashDueMs)
            {
                _flashDueMs = nowMs + FlashRetryMs;
                RetryFlash();
            }

            if (_jobs.Count == 0)
            {
                DueMs = _isLoaded && !_jobs.IsUnsaved && !_intervals.IsUnsaved ? long.MaxValue : _flashDueMs;
                return;
            }

            // All are looked at only while someone may be waiting for a first answer.
            bool hasPlace = true;
            for (int looks = nowMs < _requestsUntilMs ? _jobs.Count : 1; looks > 0; looks--)
            {
                _next = (_next + 1) % _jobs.Count;
                SettingsJob job = _jobs[_next];
                if (!job.IsPending && nowMs >= job.AnswerByMs - (job.State == JobState.Ready ? QueueAllowanceMs : 0))
                {
                    DeclarePending(job);
                    return;
                }

                hasPlace = hasPlace && (!job.IsDue || TryStart(job, MostAsking, nowMs));
            }
        }

        public void Record(SettingsJob job)
        {
            if (_jobs.Save())
            {
                job.Exchange.OnRecorded();
            }
            else
            {
                job.Exchange.Abandon(NoFlash);
            }
        }

        public void OnEnded(SettingsJob job, long nowMs)
        {
            SettingsExchange exchange = job.Exchange;
            if (exchange.Error != null)
            {
                Fail(job, job.Node.Name + ": " + exchange.Error);
                return;
            }

            if (SettingsLearner.Learn(_network, job.Node, exchange.Held, nowMs))
            {
                _intervals.Update(job.Node);
            }

            Drop(job);
            _report.Done(job, nowMs);
        }

        // A request for a node that has a job already is merged into it, and the later value of a setting wins.
        private SettingsJob Accept(Node node, SettingsJob earlier, SettingValues wanted, Requester requester, long nowMs)
        {
            if (earlier != null && earlier.Exchange.MayHaveChangedNode)
            {
                throw new BadInputException("A change has begun on " + node.Name + " and is not finished. Ask again when it is.");
            }

            if (earlier == null && _jobs.Count == JobList.Capacity)
            {
                throw new BadInputException("Too many nodes have settings pending. Wait for some to wake, or cancel them.");
            }

            if (!node.MaySleep)
            {
                _network.Radio.RequireReady();
            }

            wanted = earlier == null ? wanted : new SettingValues().Add(earlier.Exchange.Wanted).Add(wanted);
            var job = new SettingsJob(_network, this, node, wanted, new SettingValues()) { AnswerByMs = nowMs + AnswerWithinMs };
            job.IsPending = node.MaySleep || (earlier != null && earlier.IsPending);
            for (int i = earlier == null ? 0 : earlier.Requesters.Count; i > 0 && job.Requesters.Count < MostRequesters - 1; i--)
            {
                job.Requesters.Insert(0, earlier.Requesters[i - 1]);
            }

            job.Requesters.Add(requester);
            Replace(earlier, job);
            _report.Show(job);
            if (job.IsDue)
            {
                TryStart(job, MostAsking, nowMs);
            }

            return job;
        }

        private void Cancel(SettingsJob job, Requester requester, long nowMs)
        {
            if (job.Exchange.MayHaveChangedNode)
            {
                throw new BadInputException(
                    "The change has reached " + job.Node.Name + " already. Let it finish, and then change it back.");
            }

            Replace(job, null);
            _report.Cancelled(job, requester, nowMs);
        }

        // Either may be null. If the flash does not take the outcome, all stays as it was.
        private void Replace(SettingsJob earlier, SettingsJob job)
        {
            _jobs.Swap(earlier, job);
            if (((earlier != null && earlier.IsPending) || (job != null && job.IsPending)) && !_jobs.Save())
            {
                _jobs.Swap(job, earlier);
                throw new BadInputException(NoFlash);
            }

            earlier?.Stop();
        }

        private void DeclarePending(SettingsJob job)
        {
            job.IsPending = true;
            if (!job.Exchange.MayHaveChangedNode && !_jobs.Save())
            {
                Fail(job, NoFlash);
                return;
            }

            _report.Show(job);
            foreach (Requester requester in job.Requesters)
            {
                _report.Pending(job, requester);
            }
        }

        private void OnAwake(Node node, long nowMs)
        {
            SettingsJob job = node.SettingsJson == null ? null : _jobs.Find(node);
            if (job != null)
            {
                node.Set(NodeFlags.Awaited, true);
                TryStart(job, MostAsking - 1, nowMs);
            }
        }

        private void OnRemoved(Node node, long nowMs)
        {
            SettingsJob job = _jobs.Find(node);
            if (job != null)
            {
                Fail(job, node.Hex + " has been removed.");
            }

            _intervals.Update(node);
            DueMs = 0;
        }

        private bool TryStart(SettingsJob job, int places, long nowMs)
        {
            bool starts = job.State != JobState.Asking && _network.Radio.IsReady && _jobs.CountAsking() < places;
            if (starts)
            {
                job.Start(nowMs);
            }

            return starts;
        }

        private void Fail(SettingsJob job, string error)
        {
            Drop(job);
            _report.Failed(job, error);
        }

        private void Drop(SettingsJob job)
        {
            job.Stop();
            _jobs.Swap(job, null);
            if (job.IsPending || job.Exchange.MayHaveChangedNode)
            {
                _jobs.Save();
            }
        }

        private void RetryFlash()
        {
            if (Load() && _jobs.IsUnsaved)
            {
                _jobs.Save();
            }

            if (_isLoaded && _intervals.IsUnsaved)
            {
                _intervals.Save();
            }
        }

        private bool Load()
        {
            if (!_isLoaded && _intervals.Load(_network.Nodes) && _jobs.Load(_network, this))
            {
                _isLoaded = true;
                for (int i = 0; i < _jobs.Count; i++)
                {
                    _report.Show(_jobs[i]);
                }
            }

            return _isLoaded;
        }
    }
}
