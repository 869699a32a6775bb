using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Delivery
{
    /// <summary>
    /// Keeps a remote change once the broker has been reached with it, and otherwise takes it back, so that no typo needs a walk up the
    /// hill.
    /// </summary>
    internal sealed class ConfigTrial
    {
        public const int ProofMs = 30000;
        public const int DeadlineMs = 5 * 60000;

        private const int AlarmMs = 24 * 3600000;

        private readonly ConfigStore _store;
        private readonly IUplink _uplink;
        private readonly IAlarmSink _alarms;
        private readonly IRestarter _restarter;
        private readonly ILog _log;
        private readonly long _startMs;
        private long _lastDownMs;

        public ConfigTrial(ConfigStore store, IUplink uplink, IAlarmSink alarms, IRestarter restarter, ILog log, long nowMs)
        {
            _store = store;
            _uplink = uplink;
            _alarms = alarms;
            _restarter = restarter;
            _log = log;
            _startMs = _lastDownMs = nowMs;
            if (store.IsRemote)
            {
                log.Write("Using the config that was sent over MQTT, in place of the installed one.");
            }

            if (store.RolledBack)
            {
                alarms.Raise(
                    AlarmKind.ConfigRolledBack,
                    AlarmKind.Gateway,
                    "The last change of config was undone, because " + store.RollbackReason + ". Check it and send it again.",
                    null,
                    nowMs);
            }
            else
            {
                ClearAlarm(nowMs);
            }
        }

        /// <summary>Call it every second or so.</summary>
        public void Tick(long nowMs)
        {
            if (_store.RolledBack && nowMs - _startMs >= AlarmMs)
            {
                _store.ForgetRollback();
                ClearAlarm(nowMs);
            }

            if (!_store.IsOnTrial)
            {
                return;
            }

            // A connection that is up at the deadline gets its time to prove itself.
            if (!_uplink.IsConnected || !_uplink.HasReachedBroker)
            {
                _lastDownMs = nowMs;
                if (nowMs - _startMs >= DeadlineMs)
                {
                    string failure = _uplink.LastFailure ?? (_uplink.IsConnected ? "it acknowledged nothing" : "it did not answer");
                    _store.Reject("it did not reach the broker: " + failure.TrimEnd('.'));
                    _restarter.Restart("config_rolled_back");
                }
            }
            else if (nowMs - _lastDownMs >= ProofMs)
            {
                _lastDownMs = nowMs;
                _log.Write(
                    _store.Keep()
                        ? "The new config reaches the broker, and is kept."
                        : "The new config works, but flash cannot be written.");
            }
        }

        /// <summary>Stores a checked config and restarts on it. The request that brought it proves the one in use.</summary>
        public void Begin(byte[] slotFile)
        {
            if (!_store.Keep() || !_store.Propose(slotFile))
            {
                throw NotStored();
            }

            _restarter.Restart("config_changed");
        }

        /// <summary>Stores a checked config that needs no trial.</summary>
        public void Skip(byte[] slotFile, long nowMs)
        {
            if (!_store.Adopt(slotFile))
            {
                throw NotStored();
            }

            ClearAlarm(nowMs);
        }

        private static BadInputException NotStored() =>
            new BadInputException("The config could not be stored, and nothing has changed. Flash is full or failing.");

        private void ClearAlarm(long nowMs) =>
            _alarms.Clear(AlarmKind.ConfigRolledBack, AlarmKind.Gateway, "The config that failed has been discarded.", nowMs);
    }
}
