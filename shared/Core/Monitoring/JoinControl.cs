using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Radio;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Monitoring
{
    /// <summary>
    /// Who can get into the mesh: opens it for a limited time on request, and raises an alarm while it stands open or unencrypted.
    /// </summary>
    internal sealed class JoinControl : IRequestHandler
    {

        // The request also applies to the trust centre, which decides who joins an encrypted mesh.
        private const byte IncludeTrustCentre = 1;

        // Ample time after a start for every router to have been found and asked.
        private const int SurveyMs = 300000;
        private const int SurveyMsPerNode = 5000;

        private readonly MeshNetwork _network;
        private readonly IAlarmSink _alarms;
        private readonly RadioCall _call;
        private int _secondsToOpen;
        private int _sequence;
        private long _closeAtMs = long.MaxValue;
        private long _surveyedAtMs = long.MaxValue;

        public JoinControl(MeshNetwork network, IAlarmSink alarms)
        {
            _network = network;
            _alarms = alarms;
            _call = new RadioCall(OnSet);
        }

        public void OnRadioReady(long nowMs)
        {
            RadioInfo info = _network.Radio.Info;
            if (info.Encryption == 0)
            {
                const string Message =
                    "The mesh is not encrypted, so any radio in range can read it and send to it. Set up every radio with 'ceibo radio'.";
                _alarms.Raise(AlarmKind.MeshUnencrypted, AlarmKind.Site, Message, null, nowMs);
            }
            else if (info.Encryption != RadioInfo.NotKnown)
            {
                _alarms.Clear(AlarmKind.MeshUnencrypted, AlarmKind.Site, "The mesh is encrypted.", nowMs);
            }

            _surveyedAtMs = nowMs + SurveyMs + (SurveyMsPerNode * _network.Nodes.Count);
            OnJoinTime(_network.Nodes.Coordinator, info.JoinTime, nowMs);
        }

        /// <summary>Takes a node's NJ setting.</summary>
        public void OnJoinTime(Node node, int joinTime, long nowMs)
        {
            bool open = joinTime == Zigbee.AlwaysJoinable;
            if (open == node.Has(NodeFlags.AlwaysJoinable))
            {
                return;
            }

            node.Set(NodeFlags.AlwaysJoinable, open);
            if (open)
            {
                string message = node.Name
                    + " lets any radio join at any time (NJ=FF), and others may too. "
                    + "Set them up with 'ceibo radio', and use request/permit-join to add nodes.";
                _alarms.Raise(AlarmKind.MeshOpen, AlarmKind.Site, message, new JsonFields().Text("node", node.Hex), nowMs);
            }
            else
            {
                ClearIfClosed(nowMs);
            }
        }

        public string Handle(JsonSection request, long nowMs)
        {
            request.Allow("time");
            request.Require("time", "120");
            int seconds = request.Whole("time", 0, 0, Zigbee.AlwaysJoinable - 1);
            _network.Radio.RequireReady();

            // A radio opens its window when NJ changes, so the same time twice needs a zero in between.
            SetJoinTime(0, seconds, nowMs);
            _closeAtMs = seconds == 0 ? long.MaxValue : nowMs + (seconds * 1000);
            _network.Transmitter.BroadcastToRouters(
                Zigbee.PermitJoinRequest, new[] { (byte)++_sequence, (byte)seconds, IncludeTrustCentre });
            return new JsonFields().Whole("time", seconds).ToString();
        }

        public void Tick(long nowMs)
        {
            // An alarm from before a reboot may be about a radio that has been closed since.
            if (nowMs >= _surveyedAtMs)
            {
                _surveyedAtMs = long.MaxValue;
                ClearIfClosed(nowMs);
            }

            // Every radio closes its own window. This only puts the coordinator's NJ back, so that nothing opens it again.
            if (nowMs >= _closeAtMs)
            {
                _closeAtMs = long.MaxValue;
                SetJoinTime(0, 0, nowMs);
            }
        }

        private void SetJoinTime(int seconds, int thenSeconds, long nowMs)
        {
            _secondsToOpen = thenSeconds;
            _network.Line.Set(_call, At.JoinTime, seconds, nowMs);
        }

        private void OnSet(ApiFrame reply, long nowMs)
        {
            if (reply != null && reply.Status == Zigbee.Ok)
            {
                OnJoinTime(_network.Nodes.Coordinator, 0, nowMs);
            }

            if (_secondsToOpen > 0 && _network.Radio.IsReady)
            {
                SetJoinTime(_secondsToOpen, 0, nowMs);
            }
        }

        private void ClearIfClosed(long nowMs)
        {
            for (int i = 0; i < _network.Nodes.Count; i++)
            {
                if (_network.Nodes[i].Has(NodeFlags.AlwaysJoinable))
                {
                    return;
                }
            }

            _alarms.Clear(AlarmKind.MeshOpen, AlarmKind.Site, "The mesh is closed to new radios.", nowMs);
        }
    }
}
