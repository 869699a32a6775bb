using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Topology;

namespace Ceibo.Roster
{
    /// <summary>
    /// Asks the broker, once after each start, which nodes and links it holds for this gateway. That finds what the roster cannot
    /// know: what an older release left, what came before a wipe, and what was published just before a power cut.
    /// </summary>
    internal sealed class RetainedReader
    {
        // MQTT does not mark the end of the retained messages, so a pass ends when they have stopped for this long.
        private const int QuietMs = 2000;

        // The links are not urgent, and each node's dozen messages costs a board about a third of a second.
        private const int LinkQuietMs = 4000;

        // The inbox grows with the mesh, so that the number of passes does not.
        private const int LeastInfos = 16;
        private const int MaxPasses = 64;
        private const int MaxLinks = 80;

        // Some brokers answer a subscription that they forbid by closing the connection.
        private const int MaxInterruptions = 3;
        private const int HexDigits = 16;

        private readonly NodeTable _nodes;
        private readonly LinkTable _links;
        private readonly NodeChanges _changes;
        private readonly IRetainedTopics _broker;
        private readonly string _prefix;
        private readonly RetainedInbox _inbox;
        private Stage _stage;
        private bool _isPassOpen;
        private int _passes;
        private int _infosRead;
        private int _infosBeforePass;
        private int _nextNode;
        private bool _hasCleared;
        private int _interruptions;
        private int _arrivals;
        private long _quietAtMs;

        public RetainedReader(NodeTable nodes, LinkTable links, NodeChanges changes, IRetainedTopics broker, string prefix)
        {
            _nodes = nodes;
            _links = links;
            _changes = changes;
            _broker = broker;
            _prefix = prefix;
            _inbox = new RetainedInbox(prefix);
        }

        private enum Stage
        {
            Infos,
            Links,
            Done,
        }

        public bool HasReadNodes => _stage != Stage.Infos;

        public bool IsDone => _stage == Stage.Done;

        /// <summary>The connection is new, so the pass that was open begins again.</summary>
        public void OnConnected()
        {
            _infosRead = _infosBeforePass;
            _interruptions += _isPassOpen ? 1 : 0;
            _isPassOpen = false;
            _stage = _interruptions >= MaxInterruptions ? Stage.Done : _stage;
        }

        /// <summary>Takes one message. Returns the clearing of a link that the gateway does not have, or null.</summary>
        public Publication Step(long nowMs)
        {
            if (!_isPassOpen)
            {
                OpenPass(nowMs);
                return null;
            }

            InboundMessage message = _inbox.Take();
            if (message != null || _arrivals != _inbox.Arrivals)
            {
                _arrivals = _inbox.Arrivals;
                _quietAtMs = nowMs + (_stage == Stage.Infos ? QuietMs : LinkQuietMs);
            }
            else if (nowMs >= _quietAtMs)
            {
                EndPass();
            }

            return message == null ? null : Read(message, nowMs);
        }

        // Only the form that the gateway itself writes, so that a topic is cleared under the name that it has.
        private static long AddressAt(string topic, int at)
        {
            string hex = topic.Length < at + HexDigits ? "" : topic.Substring(at, HexDigits);
            return hex == hex.ToUpper() ? AddressText.Parse(hex) : 0;
        }

        private void OpenPass(long nowMs)
        {
            if (_stage == Stage.Links && _nextNode >= _nodes.Count)
            {
                _stage = _broker.ReadBack(null, _inbox) ? Stage.Done : _stage;
                return;
            }

            bool isInfos = _stage == Stage.Infos;
            _inbox.Open(isInfos ? _infosRead : 0, isInfos ? LeastInfos + (_nodes.Count / 2) : MaxLinks);
            _isPassOpen = _broker.ReadBack(_prefix + (isInfos ? "nodes/+/info" : "links/+/" + _nodes[_nextNode].Hex), _inbox);
            _hasCleared = false;
            _arrivals = 0;
            _quietAtMs = nowMs + (isInfos ? QuietMs : LinkQuietMs);
        }

        private void EndPass()
        {
            _isPassOpen = false;
            _infosBeforePass = _infosRead;
            if (_stage == Stage.Links)
            {
                _nextNode += _inbox.HasOverflowed && _hasCleared && ++_passes < MaxPasses ? 0 : 1;
            }
            else if (!_inbox.HasOverflowed || ++_passes >= MaxPasses)
            {
                // With no info, either the broker is new or it does not let the gateway read, and there are no links to find.
                _stage = Stage.Links;
                _nextNode = _infosRead == 0 ? int.MaxValue : 0;
                _passes = 0;
            }
        }

        private Publication Read(InboundMessage message, long nowMs)
        {
            // Both "nodes/" and "links/" are followed by an address.
            string topic = message.Topic.Substring(_prefix.Length);
            int firstAt = "nodes/".Length;
            long first = AddressAt(topic, firstAt);
            if (topic.StartsWith("nodes/"))
            {
                _infosRead++;
                if (XBee.Zigbee.NamesNode(first) && topic.Length == firstAt + HexDigits + "/info".Length)
                {
                    _changes.Recall(EarlierNode.OfInfo(first, message.Payload ?? new byte[0]), nowMs);
                }

                return null;
            }

            Node from = _nodes.Find(first);
            Node to = _nodes.Find(AddressAt(topic, firstAt + HexDigits + 1));
            bool areKnown = from != null && to != null;
            if (areKnown && !to.Has(NodeFlags.NeighborsKnown | NodeFlags.Offline) && !to.MaySleep)
            {
                // The neighbour table that is about to be read will tell.
                _links.Remember(from, to);
            }

            if (first == 0 || (areKnown && Neighbor.Position(from, to) >= 0))
            {
                return null;
            }

            _hasCleared = true;
            return new Publication(topic, "");
        }
    }
}
