using Ceibo.Config;
using Ceibo.XBee;

namespace Ceibo.Radio
{
    /// <summary>
    /// Finds the speed and API mode at which the radio answers, or why it does not. A radio found at
    /// other settings than the config's is used at those, since nobody is on the hill to correct either.
    /// </summary>
    internal sealed class RadioSearch
    {
        private const int FirstSpeedAttempts = 3;

        // Longer than the second of silence that a transparent radio needs on each side of "+++".
        private const int WaitMs = 1300;

        private static int[] Speeds;

        private readonly RadioLine _line;
        private readonly RadioConfig _config;
        private readonly RadioCall _call;
        private int _firstBaud;
        private int _speedIndex;
        private int _attemptsLeft;
        private int _framesBefore;
        private int _noiseBefore;
        private bool _sentEscape;
        private long _nextStepMs;

        public RadioSearch(RadioLine line, RadioConfig config)
        {
            _line = line;
            _config = config;
            _call = new RadioCall(OnApiMode);
        }

        public bool IsFound { get; private set; }

        /// <summary>Set when the search has ended without a radio that speaks the API.</summary>
        public string Problem { get; private set; }

        /// <summary>Set when the radio was found, but not as the config describes it.</summary>
        public string Mismatch { get; private set; }

        /// <summary>The expected speed gave no answer, and the others are being tried.</summary>
        public bool IsScanning => _speedIndex >= 0;

        public static void FillTables() => Speeds = new int[] { 9600, 115200, 57600, 38400, 19200, 230400, 4800, 2400, 1200 };

        public void Begin(long nowMs)
        {
            IsFound = false;
            Problem = null;
            _firstBaud = _line.Baud;
            _speedIndex = -1;
            _attemptsLeft = FirstSpeedAttempts;
            _framesBefore = _line.Frames;
            _noiseBefore = _line.Reader.NoiseBytes;
            _sentEscape = false;
            _nextStepMs = nowMs;
        }

        public void Poll(long nowMs)
        {
            if (IsFound || nowMs < _nextStepMs || _call.IsOpen)
            {
                return;
            }

            _nextStepMs = nowMs + WaitMs;
            if (_attemptsLeft > 0)
            {
                // With frame id 1, neither this query nor its answer has a byte to escape, so both modes read it.
                _attemptsLeft--;
                _line.Calls.Abandon(nowMs);
                _line.Query(_call, At.ApiMode, nowMs, WaitMs);
            }
            else if (_line.Frames != _framesBefore)
            {
                Problem = "The radio sends frames but answers no command. Check the wire to its DIN pin.";
            }
            else if (!_sentEscape)
            {
                _sentEscape = true;
                _line.SendText("+++");
            }
            else if (_line.HeardOk)
            {
                _line.SendText("ATCN\r");
                Fail("The radio is in transparent mode at " + _line.Baud.ToString()
                    + " baud. Set it up with 'ceibo radio'; a Series 2 needs the Coordinator API firmware.");
            }
            else
            {
                TryNextSpeed(nowMs);
            }
        }

        private void TryNextSpeed(long nowMs)
        {
            _line.StopListeningForOk();
            do
            {
                _speedIndex++;
            }
            while (_speedIndex < Speeds.Length && Speeds[_speedIndex] == _firstBaud);

            if (_speedIndex == Speeds.Length)
            {
                Fail(_line.Reader.NoiseBytes == _noiseBefore
                    ? "The radio gives no answer at any speed. Check its power and the wires to its DIN and DOUT pins."
                    : "The radio gives no answer, only bytes that make sense at no speed. Check its BD, parity and ground wire.");
                return;
            }

            _line.Open(Speeds[_speedIndex]);
            _attemptsLeft = 1;
            _sentEscape = false;
            _nextStepMs = nowMs;
        }

        private void Fail(string problem)
        {
            Problem = problem;
            _line.StopListeningForOk();
            _line.Open(_firstBaud);
        }

        private void OnApiMode(ApiFrame reply, long nowMs)
        {
            if (reply == null)
            {
                return;
            }

            int mode = reply.HasValue ? reply.Value : 0;
            if (mode == 1 || mode == Framing.EscapedMode)
            {
                _line.Reader.ApiMode = mode;
            }

            IsFound = true;
            Mismatch = _line.Baud == _config.Baud && _line.Reader.ApiMode == _config.ApiMode
                ? null
                : "The radio is at " + _line.Baud.ToString() + " baud in API mode " + _line.Reader.ApiMode.ToString()
                    + ", but the config says " + _config.Baud.ToString() + " baud in API mode " + _config.ApiMode.ToString()
                    + ". The gateway follows the radio; correct radio.baud and radio.api_mode.";
        }
    }
}
