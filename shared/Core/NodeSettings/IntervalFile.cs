using System;
using Ceibo.Ports;
using Ceibo.Storage;
using Ceibo.Topology;

namespace Ceibo.NodeSettings
{
    /// <summary>
    /// The report intervals that nodes' own settings give, where the config says otherwise. Without them a restart would
    /// bring the config's back, and with it false alarms. Each holds only until the config's figure is itself changed.
    /// </summary>
    internal sealed class IntervalFile
    {
        private const byte Version = 1;

        // A record is the address (8 bytes), the config's interval (4) and the node's own (4).
        private const int ConfiguredAt = 8;
        private const int OwnAt = 12;
        private const int RecordBytes = 16;

        private readonly SlotFile _file;
        private byte[] _records = new byte[0];

        public IntervalFile(IFileStore files)
        {
            _file = new SlotFile(files, "intervals", Version);
        }

        /// <summary>Whether the last save failed, so that the file may be behind.</summary>
        public bool IsUnsaved { get; private set; }

        /// <summary>Returns false when the flash cannot be read just now.</summary>
        public bool Load(NodeTable nodes)
        {
            byte[] stored = _file.Read() ?? new byte[0];
            byte[] kept = new byte[stored.Length];
            int length = 0;
            for (int at = 0; at + RecordBytes <= stored.Length; at += RecordBytes)
            {
                Node node = nodes.Find(BitConverter.ToInt64(stored, at));
                if (node != null && Configured(node) == BitConverter.ToInt32(stored, at + ConfiguredAt))
                {
                    node.ReportIntervalS = BitConverter.ToInt32(stored, at + OwnAt);
                    Array.Copy(stored, at, kept, length, RecordBytes);
                    length += RecordBytes;
                }
            }

            _records = new byte[length];
            Array.Copy(kept, _records, length);
            IsUnsaved = length != stored.Length;
            return _file.State != SlotState.Unreadable;
        }

        /// <summary>Call it when a node's <see cref="Node.ReportIntervalS"/> has changed.</summary>
        public void Update(Node node)
        {
            int at = 0;
            while (at < _records.Length && BitConverter.ToInt64(_records, at) != node.Address)
            {
                at += RecordBytes;
            }

            bool differs = Configured(node) > 0 && node.ReportIntervalS > 0 && node.ReportIntervalS != Configured(node);
            if (!differs && at == _records.Length)
            {
                return;
            }

            int after = at == _records.Length ? 0 : _records.Length - at - RecordBytes;
            byte[] records = new byte[at + after + (differs ? RecordBytes : 0)];
            Array.Copy(_records, 0, records, 0, at);
            Array.Copy(_records, _records.Length - after, records, at, after);
            if (differs)
            {
                LittleEndian.Write(records, at + after, ConfiguredAt, node.Address);
                LittleEndian.Write(records, at + after + ConfiguredAt, 4, Configured(node));
                LittleEndian.Write(records, at + after + OwnAt, 4, node.ReportIntervalS);
            }

            _records = records;
            Save();
        }

        public void Save() => IsUnsaved = !_file.Write(_records);

        private static int Configured(Node node) => node.Config == null ? 0 : node.Config.ReportIntervalS;
    }
}
