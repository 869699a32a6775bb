using Ceibo.Contracts;
using Ceibo.Ports;

namespace Ceibo.Uplink
{
    /// <summary>Says when the broker refuses a subscription. The connection is kept, since readings and alarms can still go out.</summary>
    internal sealed class SubscriptionWatch
    {
        // A broker that was going to refuse would have done so by now.
        private const int GrantedAfterMs = SendWindow.DeadlineMs;

        private readonly BrokerLink _link;
        private readonly IAlarmSink _alarms;
        private readonly ILog _log;
        private readonly string _requestFilter;
        private IBrokerConnection _judged;

        public SubscriptionWatch(BrokerLink link, IAlarmSink alarms, ILog log, string requestFilter)
        {
            _link = link;
            _alarms = alarms;
            _log = log;
            _requestFilter = requestFilter;
        }

        /// <summary>Called once a second.</summary>
        public void Tick(long nowMs)
        {
            IBrokerConnection connection = _link.Connection;
            string refused = connection?.TakeRefusedFilter();
            if (refused == _requestFilter)
            {
                _judged = connection;
                string text = "The broker refuses the subscription to " + refused + ", so no request arrives. Check its access rules.";
                _alarms.Raise(AlarmKind.RequestsBlocked, AlarmKind.Gateway, text, null, nowMs);
            }
            else if (refused != null)
            {
                _log.Write("The broker refuses the subscription to " + refused + ". Check its access rules.");
            }
            else if (connection != _judged && (connection == null || _link.ConnectedForMs(nowMs) >= GrantedAfterMs))
            {
                _judged = connection;
                if (connection != null)
                {
                    _alarms.Clear(AlarmKind.RequestsBlocked, AlarmKind.Gateway, "The broker lets requests through again.", nowMs);
                }
            }
        }
    }
}
