using Ceibo.Config;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Network
{
    /// <summary>
    /// Reads the coordinator's DB register after a packet. The register holds the last hop of whatever
    /// the radio heard last, so a reading counts only if nothing else can have come in between.
    /// </summary>
    internal sealed class RssiSampler
    {
        // Neighbours' link-status broadcasts overwrite the register unseen, which grows likelier with every moment.
        private const int FreshMs = 500;
        private const int WeakestDb = 127;

        public int Credited;
        public int Discarded;

        /// <summary>A packet is waiting for its reading to be asked for.</summary>
        public bool HasCandidate;

        private readonly RadioLine _line;
        private readonly NodeTable _nodes;
        private readonly LinkTable _links;
        private readonly RadioCall _call;
        private readonly int _spacingMs;
        private Node _sender;
        private Node _lastHop;
        private DbmHandler _listener;
        private bool _isOverwritten;
        private long _packetAtMs;

        public RssiSampler(RadioLine line, NodeTable nodes, LinkTable links, MonitorConfig config)
        {
            _line = line;
            _nodes = nodes;
            _links = links;
            _call = new RadioCall(OnReply);
            _spacingMs = config.ProbeIntervalS * 1000 / 2;
        }

        /// <summary>A reading is under way, and any transmission now would bring an acknowledgement that spoils it.</summary>
        public bool IsBusy => HasCandidate || _call.IsOpen;

        public bool IsAsking => _call.IsOpen;

        /// <summary>The power in a reply to DB, or 0 when it holds none.</summary>
        public static int Dbm(ApiFrame reply)
        {
            int value = reply != null && reply.HasValue ? reply.Value : 0;
            return value > 0 && value <= WeakestDb ? -value : 0;
        }

        /// <summary>Call it for each frame that shows that the radio has received something, which overwrites the register.</summary>
        public void OnReception() => _isOverwritten = true;

        /// <summary>
        /// Offers the packet just read. It is measured if its last hop is known and that link is due a sample,
        /// which keeps a busy link from outweighing a quiet one; or if a <paramref name="listener"/> wants it.
        /// </summary>
        public void Offer(Node sender, Node lastHop, DbmHandler listener, long nowMs)
        {
            Node coordinator = _nodes.Coordinator;
            if (coordinator == null || sender == coordinator || _call.FrameId != 0)
            {
                return;
            }

            Link link = lastHop == null ? null : LinkTable.Find(lastHop, coordinator);
            if (link != null && nowMs - link.SampledAtMs < _spacingMs)
            {
                lastHop = null;
            }

            if (lastHop != null || listener != null)
            {
                HasCandidate = true;
                _sender = sender;
                _lastHop = lastHop;
                _listener = listener;
                _isOverwritten = false;
                _packetAtMs = nowMs;
            }
        }

        /// <summary>Asks for the reading. Call it once the line is drained, since a packet read later would void it.</summary>
        public void Ask(bool radioReady, long nowMs)
        {
            HasCandidate = false;
            if (radioReady && IsUndisturbed(nowMs))
            {
                _line.Query(_call, At.Rssi, nowMs);
            }
            else
            {
                Discarded++;
            }
        }

        // The acknowledgement of a remote AT command reaches the register but gives no frame.
        // One that has waited longer lies with a sleeping node's parent, and must not stop all readings for minutes.
        private bool IsUndisturbed(long nowMs)
        {
            return !_isOverwritten && nowMs - _packetAtMs <= FreshMs
                && !_line.Calls.AwaitsCommandBeyond(_sender.Address, nowMs - Transmitter.UnicastTimeoutMs);
        }

        private void OnReply(ApiFrame reply, long nowMs)
        {
            int rssiDbm = Dbm(reply);
            if (rssiDbm == 0 || !IsUndisturbed(nowMs))
            {
                Discarded++;
                return;
            }

            _listener?.Invoke(rssiDbm);
            if (_lastHop != null)
            {
                Credited++;
                _links.AddRssi(_lastHop, _nodes.Coordinator, rssiDbm, nowMs);
            }
        }
    }
}
