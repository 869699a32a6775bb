using Ceibo.Contracts;
using Ceibo.HomeAssistant;
using Ceibo.Ports;
using Ceibo.Topology;

namespace Ceibo.Roster
{
    /// <summary>
    /// Keeps the roster: the nodes and links that the gateway has published, so that the next boot can correct or clear them.
    /// It decides when to read and write, and does a few records in each tick.
    /// </summary>
    internal sealed class RosterStore
    {
        private const int RecordsPerTick = 3;
        private const int MaxReadAttempts = 10;
        private const int ReadRetryMs = 1000;

        // Changes come in bursts, so one waits for others.
        private const int SettleMs = 3000;

        // Links, last_seen and supplies change all the time, and wait for these.
        private const int FirstRoutineMs = 5 * 60000;
        private const int RoutineMs = 30 * 60000;

        // However the mesh behaves, there are this many writes at once, and after that one in each gap.
        private const int Burst = 8;
        private const int GapMs = 5 * 60000;

        private readonly RosterFile _file;
        private readonly NodeTable _nodes;
        private readonly LinkTable _links;
        private readonly NodeChanges _changes;
        private readonly DeviceTopics _devices;
        private readonly IUplink _uplink;
        private RosterReader _reader;
        private RosterWriter _writer;
        private int _readAttempts;
        private int _savedRevision;
        private long _dueMs;
        private long _firstRoutineAtMs;
        private long _allowanceUsedUntilMs;

        public RosterStore(IFileStore files, NodeTable nodes, LinkTable links, NodeChanges changes, DeviceTopics devices, IUplink uplink)
        {
            _file = new RosterFile(files);
            _nodes = nodes;
            _links = links;
            _changes = changes;
            _devices = devices;
            _uplink = uplink;
        }

        public bool IsLoaded { get; private set; }

        /// <summary>Failed reads and writes, and damaged records.</summary>
        public int Errors { get; private set; }

        private bool MayWrite => IsLoaded && !_file.IsFromLaterRelease;

        public void Tick(long nowMs)
        {
            if (!IsLoaded)
            {
                Load(nowMs);
            }
            else if (_writer != null)
            {
                Write(RecordsPerTick, nowMs);
            }
            else if (nowMs >= _dueMs && MayWrite)
            {
                _savedRevision = _nodes.Revision;
                _dueMs = nowMs < _firstRoutineAtMs ? _firstRoutineAtMs : nowMs + RoutineMs;
                _allowanceUsedUntilMs = (_allowanceUsedUntilMs > nowMs ? _allowanceUsedUntilMs : nowMs) + GapMs;
                _writer = new RosterWriter(_nodes, _uplink);
            }
            else if (_savedRevision != _nodes.Revision)
            {
                _savedRevision = _nodes.Revision;
                SaveSoon(nowMs);
            }
        }

        public void SaveSoon(long nowMs)
        {
            long allowedMs = _allowanceUsedUntilMs - ((Burst - 1) * GapMs);
            long soonMs = allowedMs > nowMs + SettleMs ? allowedMs : nowMs + SettleMs;
            _dueMs = IsLoaded && soonMs < _dueMs ? soonMs : _dueMs;
        }

        /// <summary>Puts a removal on flash at once, so that no power cut after its answer can bring the node back.</summary>
        public void SaveRemoval(long address, long nowMs)
        {
            // A copy that is half made may hold the node.
            _writer = null;
            Errors += _file.IsFromLaterRelease || _file.Append(RosterRecord.OfRemoved(address, false)) ? 0 : 1;
            SaveSoon(nowMs);
        }

        /// <summary>Writes all of it now, for a gateway that is stopping.</summary>
        public void Flush(long nowMs)
        {
            if (MayWrite)
            {
                _writer = new RosterWriter(_nodes, _uplink);
                Write(int.MaxValue, nowMs);
            }
        }

        private void Load(long nowMs)
        {
            if (_reader == null && (nowMs < _dueMs || !Open(nowMs)))
            {
                return;
            }

            if (_reader != null && !_reader.Step(nowMs))
            {
                Errors += _reader.DamagedRecords;
                _reader = null;
            }

            IsLoaded = _reader == null;
            _dueMs = _firstRoutineAtMs = nowMs + FirstRoutineMs;
        }

        // Returns false when it is to be tried again.
        private bool Open(long nowMs)
        {
            byte[] file = _file.Read();
            Errors += _file.HasReadFailed ? 1 : 0;
            if (_file.HasReadFailed && ++_readAttempts < MaxReadAttempts)
            {
                _dueMs = nowMs + ReadRetryMs;
                return false;
            }

            // Under another name it was another gateway, whose topics may by now be those of another board.
            _reader = file == null ? null : new RosterReader(file, _nodes, _links, _changes);
            _reader = _reader != null && _devices.Recall(_reader.Names) ? _reader : null;
            return true;
        }

        private void Write(int maxRecords, long nowMs)
        {
            for (int i = 0; i < maxRecords; i++)
            {
                if (!_writer.Step())
                {
                    bool written = _writer.WriteTo(_file, _devices.Names);
                    _writer = null;
                    Errors += written ? 0 : 1;
                    _dueMs = written || _dueMs < nowMs + GapMs ? _dueMs : nowMs + GapMs;
                    return;
                }
            }
        }
    }
}
