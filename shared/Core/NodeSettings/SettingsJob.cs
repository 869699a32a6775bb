using System.Collections;
using Ceibo.Contracts;
using Ceibo.Network;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.NodeSettings
{
    /// <summary>Takes one <see cref="SettingsExchange"/> to its node: sends each command, tries again, and waits out a sleep.</summary>
    internal sealed class SettingsJob
    {
        public readonly Node Node;
        public readonly SettingsExchange Exchange;

        /// <summary>The <see cref="Requester"/>s that wait for the outcome, the oldest first.</summary>
        public ArrayList Requesters = new ArrayList();

        /// <summary>Its requesters have been told to wait, so it is on flash and is not given up when the node is silent.</summary>
        public bool IsPending;

        /// <summary>When it must become pending if it has not ended.</summary>
        public long AnswerByMs;

        // The radio makes three attempts of its own within each of these.
        private const int RouterAttempts = 3;
        private const int FirstAttempts = 2;

        // A node that is heard this often without the job getting further does not stay awake, or does not hear the gateway.
        private const int MostTurnsInVain = 12;
        private const int MostLateWrites = 2;

        private readonly MeshNetwork _network;
        private readonly IJobOwner _owner;
        private readonly RadioCall _call;
        private int _failures;
        private int _turnsInVain;
        private int _lateWrites;
        private bool _hasGotFurther;
        private long _waitingSinceMs = Node.Never;

        public SettingsJob(MeshNetwork network, IJobOwner owner, Node node, SettingValues wanted, SettingValues former)
        {
            _network = network;
            _owner = owner;
            _call = new RadioCall(OnReply);
            Node = node;
            Exchange = new SettingsExchange(wanted, former, !node.MaySleep);
            State = node.MaySleep ? JobState.Waiting : JobState.Ready;
        }

        public JobState State { get; private set; }

        /// <summary>Whether it can go on without the node having just sent a packet.</summary>
        public bool IsDue =>
            !Node.MaySleep && (State == JobState.Ready || (State == JobState.Waiting && Node.LastSeenMs > _waitingSinceMs));

        /// <summary>Whether a request is one of its own, sent again.</summary>
        public bool IsFor(Requester requester)
        {
            foreach (Requester earlier in Requesters)
            {
                if (earlier.Fingerprint == requester.Fingerprint && requester.Transaction != null)
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>The radio must be ready.</summary>
        public void Start(long nowMs)
        {
            State = JobState.Asking;
            _failures = 0;
            _hasGotFurther = false;
            Send(nowMs);
        }

        public void Stop()
        {
            State = JobState.Ended;
            _network.Line.Calls.Close(_call);
        }

        // After a failure the radio looks for a route of its own.
        private void Send(long nowMs)
        {
            ushort[] route = _failures == 1 ? null : Transmitter.RouteOf(Node);
            _network.Transmitter.Command(_call, Node, route, Exchange.Command, Exchange.Value, Exchange.Options, nowMs);
        }

        private void OnReply(ApiFrame reply, long nowMs)
        {
            if (reply == null || reply.Status == Zigbee.RemoteUnreachable)
            {
                OnSilence(nowMs);
                return;
            }

            // An answer to the radio's own retry may come from a node that has restarted since, and has saved its old values.
            bool isRetried = nowMs - _call.SentAtMs > Transmitter.FirstAttemptMs;
            if (Exchange.Step == SettingsStep.Write && isRetried && ++_lateWrites <= MostLateWrites)
            {
                Exchange.OnSilence();
                Send(nowMs);
                return;
            }

            // Confirming again after each unanswered WR is no progress, and must not go on for ever.
            if (Exchange.Step != SettingsStep.Confirm)
            {
                _failures = 0;
                _hasGotFurther = true;
            }

            Exchange.OnAnswer(reply);
            if (Exchange.Step == SettingsStep.Record)
            {
                _owner.Record(this);
            }

            if (Exchange.Step == SettingsStep.Ended)
            {
                End(nowMs);
            }
            else
            {
                Send(nowMs);
            }
        }

        private void OnSilence(long nowMs)
        {
            Exchange.OnSilence();
            if (!_network.Radio.IsReady)
            {
                // The coordinator has restarted, which says nothing about the node.
                State = JobState.Ready;
                Node.Set(NodeFlags.Awaited, true);
            }
            else if (++_failures < (Node.MaySleep ? 1 : _hasGotFurther || Exchange.MayHaveChangedNode ? RouterAttempts : FirstAttempts))
            {
                Send(nowMs);
            }
            else if (Exchange.OnLost())
            {
                Start(nowMs);
            }
            else if (!IsPending && !Exchange.MayHaveChangedNode && Node.Role == NodeRole.Router)
            {
                Exchange.Abandon("It does not answer. Nothing was changed.");
                End(nowMs);
            }
            else if (!_hasGotFurther && ++_turnsInVain == MostTurnsInVain)
            {
                Exchange.Abandon(
                    "It is heard, but does not answer. "
                    + (Exchange.MayHaveChangedNode ? "It may hold some of the new values: read its settings." : "Nothing was changed."));
                End(nowMs);
            }
            else
            {
                State = JobState.Waiting;
                _waitingSinceMs = nowMs;
                Node.Set(NodeFlags.Awaited, true);
                AnswerByMs = nowMs;
            }
        }

        private void End(long nowMs)
        {
            State = JobState.Ended;
            _owner.OnEnded(this, nowMs);
        }
    }
}
