namespace Ceibo.XBee
{
    /// <summary>One page of a node's neighbour or routing table, as a ZDO response carries it.</summary>
    internal sealed class TablePage
    {
        public const int NeighborBytes = 22;
        public const int RouteBytes = 5;

        private const int HeaderBytes = 5;

        public int Sequence;

        /// <summary>After any status but OK, the other fields are zero.</summary>
        public int Status;
        public int Total;
        public int StartIndex;
        public int Count;

        private int _rowsOffset;
        private int _rowBytes;

        /// <summary>Returns null when the payload holds fewer rows than it says.</summary>
        public static TablePage Parse(ApiFrame frame, int rowBytes)
        {
            if (frame.Count < 2)
            {
                return null;
            }

            byte[] data = frame.Data;
            int at = frame.Offset;
            var page = new TablePage { Sequence = data[at], Status = data[at + 1], _rowsOffset = at + HeaderBytes, _rowBytes = rowBytes };
            if (page.Status != Zigbee.Ok)
            {
                return page;
            }

            if (frame.Count < HeaderBytes || frame.Count < HeaderBytes + (data[at + 4] * rowBytes))
            {
                return null;
            }

            page.Total = data[at + 2];
            page.StartIndex = data[at + 3];
            page.Count = data[at + 4];
            return page;
        }

        /// <summary>Where a row stands in the frame's data.</summary>
        public int RowOffset(int row) => _rowsOffset + (row * _rowBytes);
    }
}
