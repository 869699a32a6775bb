using System.Collections;
using Ceibo.XBee;

namespace Ceibo.Radio
{
    /// <summary>Hands out frame ids, brings each reply to its caller, and takes back the ids that get none.</summary>
    internal sealed class OpenCalls
    {
        public int Expired;
        public int LateReplies;

        private const int HighestFrameId = 255;

        private readonly ArrayList _calls = new ArrayList();
        private int _lastId;

        /// <summary>The earliest deadline, or earlier.</summary>
        public long NextDeadlineMs = long.MaxValue;

        public int Count => _calls.Count;

        /// <summary>Gives the frame an id. Ids rotate, so that a late reply finds its id unused.</summary>
        public void Open(RadioCall call, ApiFrame frame, int timeoutMs, long nowMs)
        {
            Close(call);
            do
            {
                _lastId = (_lastId % HighestFrameId) + 1;
            }
            while (Find(_lastId) != null);

            frame.FrameId = call.FrameId = _lastId;
            call.ReplyType = frame.Type == FrameType.Command ? FrameType.CommandResponse
                : frame.Type == FrameType.RemoteCommand ? FrameType.RemoteResponse
                : FrameType.TransmitStatus;
            call.Command = frame.Command;
            call.Address64 = frame.Address64;
            call.SentAtMs = nowMs;
            call.DeadlineMs = nowMs + timeoutMs;
            NextDeadlineMs = call.DeadlineMs < NextDeadlineMs ? call.DeadlineMs : NextDeadlineMs;
            _calls.Add(call);
        }

        public void Close(RadioCall call)
        {
            if (call.IsOpen)
            {
                call.FrameId = 0;
                _calls.Remove(call);
            }
        }

        public void Deliver(ApiFrame reply, long nowMs)
        {
            RadioCall call = Find(reply.FrameId);
            if (call == null || call.ReplyType != reply.Type || (reply.Type != FrameType.TransmitStatus && call.Command != reply.Command))
            {
                LateReplies++;
                return;
            }

            if (!call.StaysOpen)
            {
                Close(call);
            }

            call.OnReply(reply, nowMs);
        }

        /// <summary>Ends the calls that were due by <paramref name="dueMs"/>.</summary>
        public void Expire(long dueMs, long nowMs)
        {
            NextDeadlineMs = long.MaxValue;

            // A handler may open and close calls, so the walk is over a copy.
            foreach (object item in _calls.ToArray())
            {
                var call = (RadioCall)item;
                if (call.IsOpen && call.DeadlineMs <= dueMs)
                {
                    Expired += call.StaysOpen ? 0 : 1;
                    Close(call);
                    call.OnReply(null, nowMs);
                }
                else if (call.IsOpen && call.DeadlineMs < NextDeadlineMs)
                {
                    NextDeadlineMs = call.DeadlineMs;
                }
            }
        }

        /// <summary>Ends every call, because the radio will answer none of them, and starts the ids at 1 again.</summary>
        public void Abandon(long nowMs)
        {
            Expire(long.MaxValue, nowMs);
            _lastId = 0;
        }

        /// <summary>Whether a remote AT command that went to any other node after <paramref name="sinceMs"/> is unanswered.</summary>
        public bool AwaitsCommandBeyond(long address64, long sinceMs)
        {
            for (int i = 0; i < _calls.Count; i++)
            {
                var call = (RadioCall)_calls[i];
                if (call.ReplyType == FrameType.RemoteResponse && call.Address64 != address64 && call.SentAtMs >= sinceMs)
                {
                    return true;
                }
            }

            return false;
        }

        private RadioCall Find(int frameId)
        {
            for (int i = 0; i < _calls.Count; i++)
            {
                var call = (RadioCall)_calls[i];
                if (call.FrameId == frameId)
                {
                    return call;
                }
            }

            return null;
        }
    }
}
