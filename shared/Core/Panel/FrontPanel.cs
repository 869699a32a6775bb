using Ceibo.Config;
using Ceibo.Monitoring;
using Ceibo.Network;
using Ceibo.Ports;
using Ceibo.RangeTest;
using Ceibo.Topology;

namespace Ceibo.Panel
{
    /// <summary>The technician's side of the gateway: presses run range tests and open the mesh, and the LED tells how they go.</summary>
    internal sealed class FrontPanel : IRangeTestWatcher
    {
        private const int FlashMs = 100;
        private const int BlinkGapMs = 300;
        private const int RestPauseMs = 2000;
        private const int ReceivedMs = 400;
        private const int VerdictMs = 5000;
        private const int SlowBlinkMs = 500;
        private const int FlickerMs = 40;
        private const int Flickers = 10;

        // Sets the verdict apart from the last packet, and from what follows it.
        private const int VerdictGapMs = 1000;

        // Time for a mesh eleven hops deep to move to a new coordinator, or for a walk to the nearer trees.
        private const int JoinWindowS = 1800;
        private const int OpenLitMs = 1800;
        private const int JoinFlashMs = 200;
        private const int JoinFlashes = 5;
        private const int MostJoinsToShow = 20;

        private readonly IBoard _board;
        private readonly MeshNetwork _network;
        private readonly RangeTester _tester;
        private readonly JoinWindow _joins;
        private readonly RangeTestConfig _config;
        private readonly StateReader _state;
        private readonly Button _button = new Button();
        private readonly Led _led;

        // The router last tested after a long press; null when no such round is going on.
        private Node _roundAt;
        private Verdict _verdictToShow;
        private int _joinsToShow;

        public FrontPanel(
            IBoard board, MeshNetwork network, RangeTester tester, JoinWindow joins, RangeTestConfig config, StateReader state)
        {
            _board = board;
            _network = network;
            _tester = tester;
            _joins = joins;
            _config = config;
            _state = state;
            _led = new Led(board);
            tester.Watcher = this;
            joins.Admitted = (node, nowMs) => _joinsToShow += _joinsToShow < MostJoinsToShow ? 1 : 0;
        }

        public void Poll(long nowMs)
        {
            ButtonEvent press = _button.Sample(_board.ButtonDown, nowMs);
            if (press != ButtonEvent.None)
            {
                OnButton(press, nowMs);
            }

            if (nowMs < _led.NextMs || _led.Step(nowMs) || _tester.Current != null)
            {
                return;
            }

            if (_verdictToShow != Verdict.None)
            {
                ShowVerdict(nowMs);
                return;
            }

            _roundAt = _roundAt != null && _network.Radio.IsReady ? TestTargets.NextRouter(_network.Nodes, _roundAt) : null;
            if (_roundAt != null)
            {
                _tester.StartByButton(_roundAt, nowMs);
            }
            else if (_joinsToShow > 0)
            {
                _joinsToShow--;
                _led.Play(JoinFlashes, JoinFlashMs, JoinFlashMs, VerdictGapMs, nowMs + VerdictGapMs);
            }
            else if (_joins.OpenedBy(nowMs) == JoinWindow.ByButton && _network.Radio.IsReady)
            {
                _led.Play(1, OpenLitMs, 0, JoinFlashMs, nowMs);
            }
            else
            {
                _led.Play((int)_state(), FlashMs, BlinkGapMs, RestPauseMs, nowMs);
            }
        }

        public void OnPacket(PacketFate fate, long nowMs)
        {
            _led.Play(
                fate == PacketFate.Received ? 1 : fate == PacketFate.Lost ? 2 : 3,
                fate == PacketFate.Received ? ReceivedMs : FlashMs,
                FlashMs,
                0,
                nowMs);
        }

        public void OnEnded(Verdict verdict, bool cancelled, long nowMs)
        {
            if (cancelled)
            {
                Decline(nowMs);
            }
            else
            {
                // The last packet's flashes are still playing.
                _verdictToShow = verdict;
            }
        }

        private void ShowVerdict(long nowMs)
        {
            bool steady = _verdictToShow == Verdict.Pass;
            int blinkMs = _verdictToShow == Verdict.Marginal ? SlowBlinkMs : FlashMs;
            _led.Play(steady ? 1 : VerdictMs / (2 * blinkMs), steady ? VerdictMs : blinkMs, blinkMs, VerdictGapMs, nowMs + VerdictGapMs);
            _verdictToShow = Verdict.None;
        }

        private void OnButton(ButtonEvent press, long nowMs)
        {
            if (press == ButtonEvent.VeryLongPress)
            {
                ToggleJoining(nowMs);
            }
            else if (_tester.Current != null)
            {
                _button.Dismiss();
                _tester.Cancel("Cancelled by the button.");
            }
            else if (_roundAt != null)
            {
                _button.Dismiss();
                Decline(nowMs);
            }
            else if (press != ButtonEvent.Down)
            {
                Start(press == ButtonEvent.LongPress, nowMs);
            }
        }

        // The same press has started a round of tests on its way.
        private void ToggleJoining(long nowMs)
        {
            _tester.Abort("The button was held on, to open or close the mesh.", nowMs);
            Decline(nowMs);
            if (_network.Radio.IsReady)
            {
                bool opens = _joins.OpenedBy(nowMs) != JoinWindow.ByButton;
                _joins.Open(JoinWindow.ByButton, opens ? JoinWindowS : 0, nowMs);
                if (opens)
                {
                    _led.Play(1, OpenLitMs, 0, JoinFlashMs, nowMs);
                }
            }
        }

        private void Start(bool round, long nowMs)
        {
            Node node = !_network.Radio.IsReady
                ? null
                : round ? TestTargets.NextRouter(_network.Nodes, null) : TestTargets.ForButton(_network, _config.Node);
            if (node == null)
            {
                Decline(nowMs);
                return;
            }

            _roundAt = round ? node : null;
            _led.Play(0, 0, 0, 0, nowMs);
            _tester.StartByButton(node, nowMs);
        }

        /// <summary>Shows that no test runs, or none any longer.</summary>
        private void Decline(long nowMs)
        {
            _roundAt = null;
            _verdictToShow = Verdict.None;
            _led.Play(Flickers, FlickerMs, FlickerMs, VerdictGapMs, nowMs);
        }
    }
}
