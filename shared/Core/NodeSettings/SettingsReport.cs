using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.NodeSettings
{
    /// <summary>Tells how a job stands: in the responses to its requests, and in its node's info.</summary>
    internal sealed class SettingsReport
    {
        private readonly NodeTable _nodes;
        private readonly IResponder _responder;

        public SettingsReport(NodeTable nodes, IResponder responder)
        {
            _nodes = nodes;
            _responder = responder;
        }

        /// <summary>Puts a job's change in its node's info while it is pending, and takes any earlier error out.</summary>
        public void Show(SettingsJob job)
        {
            job.Node.Set(NodeFlags.Awaited, job.IsPending);
            SetInfo(job.Node, job.IsPending ? new JsonFields().Raw("pending_settings", job.Exchange.Wanted.ToString()) : null);
        }

        public void Pending(SettingsJob job, Requester requester) =>
            _responder.Answer(requester, Data(job.Node, "pending").Raw("pending", job.Exchange.Wanted.ToString()).ToString());

        public void Done(SettingsJob job, long nowMs)
        {
            Node node = job.Node;
            string data = Data(node, "done").Raw("settings", job.Exchange.Held.ToString())
                .Raw("report_interval_s", node.ReportIntervalS == 0 ? null : node.ReportIntervalS.ToString())
                .ToString();
            SetInfo(node, null);
            foreach (Requester requester in job.Requesters)
            {
                if (job.Exchange.Wanted.Mask == 0)
                {
                    _responder.Answer(requester, data);
                }
                else
                {
                    _responder.AnswerOnce(requester, data, nowMs);
                }
            }
        }

        public void Cancelled(SettingsJob job, Requester canceller, long nowMs)
        {
            string data = Data(job.Node, "cancelled").ToString();
            SetInfo(job.Node, null);
            _responder.AnswerOnce(canceller, data, nowMs);
            foreach (Requester requester in job.Requesters)
            {
                _responder.Answer(requester, data);
            }
        }

        /// <summary>Whoever was told to wait may have stopped listening, so a pending job's error also stays in the info.</summary>
        public void Failed(SettingsJob job, string error)
        {
            SetInfo(job.Node, job.IsPending ? new JsonFields().Text("settings_error", error) : null);
            foreach (Requester requester in job.Requesters)
            {
                _responder.Refuse(requester, error);
            }
        }

        private static JsonFields Data(Node node, string state) => new JsonFields().Plain("node", node.Hex).Plain("state", state);

        private void SetInfo(Node node, JsonFields fields)
        {
            string members = fields?.Members;
            if (members != node.SettingsJson && !node.Has(NodeFlags.Removed))
            {
                node.SettingsJson = members;
                _nodes.MarkChanged(node, NodeFlags.InfoChanged);
            }
        }
    }
}
