using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Topics
{
    /// <summary>
    /// Keeps the retained topics of nodes and their links true. It sends one at a time as the uplink has room, and goes round the
    /// nodes for what only the passing of time changes.
    /// </summary>
    internal sealed class NodeTopics : IStateSource, IHealthSource
    {
        /// <summary>The length of a round, which is how far a published <c>last_seen</c> may lag.</summary>
        private const int RoundMs = 120000;

        private const int LeastTurns = 16;

        // After this long, a neighbour table that cannot be read again says nothing of the present.
        private const int TableLifeMs = 3600000;

        // A sleeper from an earlier boot whose interval was never learnt cannot be missed by its reports. It gets this many offline_s.
        private const int UnheardPatience = 5;

        private readonly NodeTable _nodes;
        private readonly LinkTable _linkTable;
        private readonly LinkTopics _links;
        private readonly NodeInfo _info;
        private readonly long _startMs;
        private readonly long _unheardOfflineAtMs;
        private bool _hasConnected;
        private bool _holdsUnheard = true;

        // The nodes below these places have yet to have all their topics, or the info that was held back, sent again.
        private int _nextToRepublish;
        private int _nextHeld;
        private int _nextToReview;
        private long _reviewAtMs;

        public NodeTopics(NodeTable nodes, LinkTable linkTable, LinkTopics links, NodeInfo info, AlarmConfig limits, long nowMs)
        {
            _nodes = nodes;
            _linkTable = linkTable;
            _links = links;
            _info = info;
            _startMs = nowMs;
            _unheardOfflineAtMs = nowMs + (1000L * UnheardPatience * limits.OfflineS);
        }

        /// <summary>
        /// All that earlier boots knew is now in the table. Until this call, the info of a node that has not been heard is held
        /// back, since it would wipe the <c>last_seen</c> that the broker has.
        /// </summary>
        public void OnRecalled()
        {
            _holdsUnheard = false;
            _nextHeld = _nodes.Count;
        }

        // Before the first connection nothing has been sent, so every topic is still marked.
        public void Invalidate()
        {
            _nextToRepublish = _hasConnected ? _nodes.Count : 0;
            _hasConnected = true;
        }

        public Publication TakeNext(long nowMs)
        {
            if (nowMs >= _reviewAtMs)
            {
                ReviewNext(nowMs);
            }

            // Bounded, since many nodes in a row may have nothing to send.
            const int MaxNodesPerPoll = 8;
            for (int i = 0; i < MaxNodesPerPoll; i++)
            {
                Node node = _nodes.FirstChanged;
                if (node != null)
                {
                    Publication publication = Take(node);
                    if (publication != null)
                    {
                        return publication;
                    }
                }
                else if (_nextToRepublish > 0)
                {
                    node = _nodes[--_nextToRepublish];
                    LinkTopics.MarkAllChanged(node);
                    _nodes.MarkChanged(node, NodeFlags.AnyChanged);
                }
                else if (_nextHeld == 0)
                {
                    break;
                }
                else if (_nodes[--_nextHeld].LastSeenMs == Node.Never)
                {
                    _nodes.MarkChanged(_nodes[_nextHeld], NodeFlags.InfoChanged);
                }
            }

            return null;
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            health.Nested("mesh", new JsonFields().Whole("nodes", _nodes.Present).Whole("links", _linkTable.Entries))
                .Whole("nodes_online", _nodes.Online)
                .Whole("nodes_offline", _nodes.Offline);
        }

        private void ReviewNext(long nowMs)
        {
            // A small table is given empty turns, so that the nodes which it gains after a start do not wait behind one long turn.
            int turns = _nodes.Count < LeastTurns ? LeastTurns : _nodes.Count;
            _reviewAtMs = nowMs + (RoundMs / (turns + 1));
            _nextToReview = (_nextToReview + 1) % turns;
            if (_nextToReview >= _nodes.Count)
            {
                return;
            }

            Node node = _nodes[_nextToReview];
            if (node.Has(NodeFlags.SeenSinceInfo))
            {
                _nodes.MarkChanged(node, NodeFlags.InfoChanged);
            }

            bool isUnheard = node.LastSeenMs == Node.Never;
            bool hasInterval = node.RememberedIntervalS > 0 || (node.Config != null && node.Config.ReportIntervalS > 0);
            if (isUnheard && nowMs >= _unheardOfflineAtMs && node.Has(NodeFlags.Remembered) && node.MaySleep && !hasInterval)
            {
                _nodes.SetOffline(node);
            }

            bool isOffline = node.Has(NodeFlags.Offline);
            if (isOffline || (nowMs - _startMs >= TableLifeMs && !node.Has(NodeFlags.NeighborsKnown)))
            {
                _links.Expire(node, isOffline && !isUnheard && nowMs - node.LastSeenMs >= TableLifeMs);
            }

            if (_nextToRepublish == 0)
            {
                _links.DropCleared(node);
            }
        }

        private Publication Take(Node node)
        {
            if (node.Has(NodeFlags.Removed))
            {
                _nodes.MarkPublished(node, NodeFlags.AnyChanged);
                return null;
            }

            if (node.Has(NodeFlags.InfoChanged))
            {
                _nodes.MarkPublished(node, NodeFlags.InfoChanged);
                node.Set(NodeFlags.SeenSinceInfo, false);
                return _holdsUnheard && node.LastSeenMs == Node.Never
                    ? null
                    : new Publication("nodes/" + node.Hex + "/info", _info.Render(node));
            }

            if (node.Has(NodeFlags.AvailabilityChanged))
            {
                _nodes.MarkPublished(node, NodeFlags.AvailabilityChanged);
                return node.Has(NodeFlags.Online | NodeFlags.Offline)
                    ? new Publication(
                        "nodes/" + node.Hex + "/availability",
                        node.Has(NodeFlags.Online) ? "{\"state\":\"online\"}" : "{\"state\":\"offline\"}")
                    : null;
            }

            Publication link = _links.Take(node);
            if (link == null)
            {
                _nodes.MarkPublished(node, NodeFlags.LinksChanged);
            }

            return link;
        }
    }
}
