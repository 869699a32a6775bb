using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Update.Packages;

namespace Ceibo.Update
{
    /// <summary>
    /// Answers <c>request/update</c>. The sender drives each step, and every answer says where things stand. A step that does not fit
    /// is passed over, so the sender can lose or repeat any message and still go on from the answer to the next.
    /// </summary>
    internal sealed class UpdateRequest : IAttachmentHandler
    {
        /// <summary>The board's TLS drops the connection at a record of over 4,096 bytes, with the topic and the JSON.</summary>
        public const int MaxPieceBytes = 3584;
        public const int PauseAfterMs = 2 * 60000;

        private const int Offer = 0;
        private const int Piece = 1;
        private const int Install = 2;

        private readonly Installation _installation;
        private readonly IFileStore _files;
        private readonly ConfigStore _config;
        private readonly IRaisedAlarms _alarms;
        private readonly IRestarter _restarter;
        private readonly UpdateStatus _status;
        private Download _download;
        private long _lastHeardMs;

        public UpdateRequest(
            Installation installation,
            IFileStore files,
            ConfigStore config,
            IRaisedAlarms alarms,
            IRestarter restarter,
            UpdateStatus status)
        {
            _installation = installation;
            _files = files;
            _config = config;
            _alarms = alarms;
            _restarter = restarter;
            _status = status;
        }

        public string Handle(JsonSection request, byte[] attachment, long nowMs)
        {
            request.Allow("step", "package", "offset", "force");
            int step = request.Choice("step", "offer", "piece", "install");
            int package = request.Whole("package", -1, 0, int.MaxValue);
            int offset = request.Whole("offset", -1, 0, int.MaxValue);
            string wait = ReasonToWait(request.Flag("force", false));
            _lastHeardMs = nowMs;
            if (step == Offer)
            {
                Begin(attachment);
            }
            else if (wait == null && _download != null && package == _download.Header.Id)
            {
                Advance(step, offset, attachment);
            }

            JsonFields data = _status.ToFields().Text("version", _installation.Version.ToString()).Text("wait", wait);
            return (_download == null ? data : data.Whole("package", _download.Header.Id).Whole("received", _download.Received)).ToString();
        }

        public void Tick(long nowMs)
        {
            if (_download != null && nowMs - _lastHeardMs >= PauseAfterMs)
            {
                Pause();
            }
        }

        // During a fire the uplink, the flash and the radio's attention are needed for that, and a restart would miss samples.
        private string ReasonToWait(bool isForced)
        {
            return _config.IsOnTrial ? "a change of config is still on trial"
                : !isForced && _alarms.HighestSeverity == Severity.Critical ? "a critical alarm is raised (--force goes on regardless)"
                : null;
        }

        private void Begin(byte[] attachment)
        {
            // The other slot holds the version to go back to.
            if (_status.State == UpdateState.Trial || _status.State == UpdateState.Restarting)
            {
                throw new BadInputException("A new version is on trial. Wait until it is kept or undone.");
            }

            PackageHeader header = new Admission(_config.Current.Name, _installation.Version, _installation.Libraries, _files)
                .Check(attachment);
            Pause();
            _download = new Download(_files, _installation.Slot, header);
            _status.Show(UpdateState.Receiving, header.Version.ToString(), _download.Percent);
        }

        private void Advance(int step, int offset, byte[] piece)
        {
            string target = _download.Header.Version.ToString();
            try
            {
                if (step == Piece && offset == _download.Received)
                {
                    _download.Add(piece.Length <= MaxPieceBytes ? piece : throw new BadInputException("The piece is too large."));
                    _status.Show(UpdateState.Receiving, target, _download.Percent);
                }
                else if (step == Install && _download.IsWhole)
                {
                    _download.MarkForTrial();
                    _download = null;
                    _status.Show(UpdateState.Restarting, target);
                    _restarter.Restart("update");
                }
            }
            catch (BadInputException)
            {
                // What the flash now holds is unknown until the next offer looks.
                Pause();
                throw;
            }
        }

        private void Pause()
        {
            if (_download != null)
            {
                _status.Show(UpdateState.Paused, _download.Header.Version.ToString(), _download.Percent);
                _download = null;
            }
        }
    }
}
