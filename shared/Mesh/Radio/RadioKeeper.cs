using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.XBee;

namespace Ceibo.Radio
{
    /// <summary>
    /// Keeps the coordinator working: opens the line, finds and sets up the radio, checks that it still
    /// answers and still has its settings, and starts over, through its reset pin, when it does not.
    /// </summary>
    internal sealed class RadioKeeper : IHealthSource
    {
        private const int ReopenMs = 2000;
        private const int ResetPulseMs = 100;
        private const int BootMs = 1500;
        private const int RetryMs = 10000;
        private const int MissedChecksLimit = 3;

        // A reset aborts the forming of a network, so a radio that answers gets one only now and then.
        private const int FaultsPerReset = 6;

        /// <summary>Null until the radio has been set up once.</summary>
        public RadioInfo Info;
        public bool IsReady;

        /// <summary>Why the radio is not ready, as a sentence; null while it is, or is still starting.</summary>
        public string Problem;

        /// <summary>Called each time that the radio has been set up.</summary>
        public TimeHandler BecameReady;

        private readonly RadioLine _line;
        private readonly IBoard _board;
        private readonly ILog _log;
        private readonly IUplink _uplink;
        private readonly RadioSearch _search;
        private readonly RadioSetup _setup;
        private readonly RadioCall _check;
        private readonly int _checkIntervalMs;
        private Stage _stage = Stage.Opening;
        private long _nextMs;
        private int _missedChecks;
        private int _faults;
        private int _resets;
        private int _setups;

        public RadioKeeper(RadioLine line, GatewayPorts ports, GatewayConfig config, IUplink uplink)
        {
            _line = line;
            _board = ports.Board;
            _log = ports.Log;
            _uplink = uplink;
            _search = new RadioSearch(line, config.Radio);
            _setup = new RadioSetup(line);
            _check = new RadioCall(OnCheck);
            _checkIntervalMs = config.Alarms.RadioSilentS * 1000 / 4;
        }

        private enum Stage
        {
            Opening,
            Searching,
            SettingUp,
            Ready,
            BeforeReset,
            InReset,
        }

        public void Poll(long nowMs)
        {
            if (nowMs < _nextMs)
            {
                return;
            }

            if (_stage != Stage.Opening && _stage != Stage.InReset && !_line.IsOpen)
            {
                Enter(Stage.Opening, 0, nowMs);
            }

            switch (_stage)
            {
                case Stage.Opening:
                    Open(nowMs);
                    break;
                case Stage.Searching:
                    Search(nowMs);
                    break;
                case Stage.SettingUp:
                    SetUp(nowMs);
                    break;
                case Stage.Ready:
                    // AR is the setting that a reset loses for certain, even if its modem status was missed.
                    _nextMs = nowMs + _checkIntervalMs + RadioLine.LocalTimeoutMs;
                    _line.Query(_check, At.ManyToOneTime, nowMs);
                    break;
                case Stage.BeforeReset:
                    _resets += _board.HoldRadioInReset(true) ? 1 : 0;
                    Enter(Stage.InReset, ResetPulseMs, nowMs);
                    break;
                case Stage.InReset:
                    _board.HoldRadioInReset(false);
                    Enter(Stage.Opening, BootMs, nowMs);
                    break;
            }
        }

        /// <summary>Notices an unplugged adapter without waiting for the next check.</summary>
        public void CheckLine(long nowMs)
        {
            if (IsReady && !_line.IsOpen)
            {
                Enter(Stage.Opening, 0, nowMs);
            }
        }

        /// <summary>Puts off the next check, because a radio that is discovering nodes may answer nothing else.</summary>
        public void ExpectNoAnswerUntil(long untilMs) => _nextMs = IsReady && untilMs > _nextMs ? untilMs : _nextMs;

        /// <summary>Refuses a request that needs the radio while it is not ready.</summary>
        public void RequireReady()
        {
            if (!IsReady)
            {
                throw new BadInputException("The radio is not ready. " + (Problem ?? "It is still starting; try again in a few seconds."));
            }
        }

        public void OnModemStatus(int status, long nowMs)
        {
            bool reset = status == Zigbee.ModemReset || status == Zigbee.ModemWatchdogReset;
            bool networkChanged = status == Zigbee.ModemLeftNetwork || status == Zigbee.ModemCoordinatorStarted;
            if ((reset && (IsReady || _stage == Stage.SettingUp)) || (networkChanged && IsReady))
            {
                _log.Write("The radio restarted; setting it up again.");
                Enter(Stage.Opening, BootMs, nowMs);
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            JsonFields radio = new JsonFields()
                .Text("state", IsReady ? "ready" : Problem == null ? "starting" : "fault")
                .Text("problem", IsReady ? _search.Mismatch : Problem);
            if (Info != null)
            {
                radio.Text("family", Info.Family?.Name).Text("firmware", Hex.Of16(Info.Firmware)).Text("address", Hex.Of64(Info.Address));
            }

            if (IsReady)
            {
                radio.Whole("baud", _line.Baud).Whole("api_mode", _line.Reader.ApiMode);
            }

            health.Nested("radio", radio);
            counters.Whole("radio_resets", _resets).Whole("radio_setups", _setups);
        }

        private void Open(long nowMs)
        {
            // Also when it is open, since the fault may lie in the adapter's own buffer.
            string failure = _line.Open(_line.Baud);
            if (failure != null)
            {
                Report("The serial port cannot be opened: " + failure);
                _nextMs = nowMs + ReopenMs;
                return;
            }

            Enter(Stage.Searching, 0, nowMs);
            _search.Begin(nowMs);
        }

        private void Search(long nowMs)
        {
            _search.Poll(nowMs);
            if (_search.IsFound)
            {
                Enter(Stage.SettingUp, 0, nowMs);
                _setup.Begin();
            }
            else if (_search.Problem != null)
            {
                Report(_search.Problem);
                Enter(Stage.BeforeReset, RetryMs, nowMs);
            }
            else if (_search.IsScanning && Problem == null)
            {
                Report("The radio gives no answer at the expected baud rate; trying the others.");
            }
        }

        private void SetUp(long nowMs)
        {
            _setup.Poll(nowMs);
            if (_setup.Problem != null)
            {
                Report(_setup.Problem);
                Enter(++_faults % FaultsPerReset == 0 ? Stage.BeforeReset : Stage.Opening, RetryMs, nowMs);
            }
            else if (_setup.IsDone)
            {
                Info = _setup.Info;
                Problem = null;
                _missedChecks = 0;
                _setups++;
                Enter(Stage.Ready, _checkIntervalMs, nowMs);
                _log.Write("The radio is ready: " + Hex.Of64(Info.Address) + ", firmware " + Hex.Of16(Info.Firmware) + ".");
                if (_search.Mismatch != null)
                {
                    _log.Write(_search.Mismatch);
                }

                _uplink.RequestHealth();
                BecameReady(nowMs);
            }
        }

        private void OnCheck(ApiFrame reply, long nowMs)
        {
            if (!IsReady)
            {
                return;
            }

            if (reply != null)
            {
                _missedChecks = 0;
                if (reply.HasValue && reply.Value != RadioSetup.ManyToOnePeriod)
                {
                    _log.Write("The radio has lost its settings; setting it up again.");
                    Enter(Stage.Opening, 0, nowMs);
                }
            }
            else if (++_missedChecks < MissedChecksLimit)
            {
                _nextMs = nowMs;
            }
            else
            {
                Report("The radio has stopped answering; resetting it.");
                Enter(Stage.BeforeReset, 0, nowMs);
            }
        }

        private void Enter(Stage stage, int delayMs, long nowMs)
        {
            _stage = stage;
            _nextMs = nowMs + delayMs;
            IsReady = stage == Stage.Ready;
            if (!IsReady)
            {
                _line.Calls.Abandon(nowMs);
            }
        }

        private void Report(string problem)
        {
            if (problem != Problem)
            {
                Problem = problem;
                _log.Write(problem);
                _uplink.RequestHealth();
            }
        }
    }
}
