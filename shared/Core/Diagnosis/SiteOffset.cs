using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// The median of the links' departures from the model, in thousandths of a decibel. It raises <c>site_below_model</c>.
    /// </summary>
    internal sealed class SiteOffset
    {
        private readonly DiagnosisContext _context;
        private readonly Median _offsets = new Median();
        private readonly AlarmLatch _belowModel;
        private readonly int _limitMdb;
        private readonly int _spanS;
        private int _links;
        private int _offsetMdb;
        private double _meanMdb;
        private int _meanS;
        private int _unknownS;

        public SiteOffset(DiagnosisContext context)
        {
            _context = context;
            _belowModel = context.SiteAlarms.Add(AlarmKind.SiteBelowModel, "The site is no longer far below the model.");
            _limitMdb = context.Limits.BelowModelDb * DiagnosisContext.MdbPerDb;
            _spanS = context.Monitor.ProbeIntervalS * LinkLevels.LevelSamples;
        }

        /// <summary>Whether the whole site is far below the model, so that no single link is to blame.</summary>
        public bool IsLow => _belowModel.IsRaised(_context.Site) || (_links > 0 && _meanMdb < -_limitMdb);

        public void Add(int offsetMdb) => _offsets.Add(offsetMdb);

        /// <summary><paramref name="hourMdb"/> is what the time of day adds to every link at this moment.</summary>
        public void EndSweep(int elapsedS, double hourMdb, bool isRaining)
        {
            _links = _offsets.Count;
            _offsetMdb = _offsets.Take();
            if (isRaining)
            {
                return;
            }

            // With the positions taken out of the config, for one, there is no model to be below.
            _unknownS = _links >= SiteLevel.FewestLinks ? 0 : _unknownS < _spanS ? _unknownS + elapsedS : _unknownS;
            if (_unknownS >= _spanS)
            {
                _belowModel.Clear(_context.Site);
            }
            else if (_links >= SiteLevel.FewestLinks)
            {
                _meanS = _meanS + elapsedS < _spanS ? _meanS + elapsedS : _spanS;
                _meanMdb += (_offsetMdb - hourMdb - _meanMdb) * elapsedS / (_meanS + 1);
                Judge();
            }
        }

        public void Describe(JsonFields health)
        {
            if (_links > 0)
            {
                health.Number("site_offset_db", DiagnosisContext.Db(_offsetMdb), 1);
            }
        }

        private void Judge()
        {
            double shortMdb = -_meanMdb - _limitMdb;
            if (_meanS == _spanS && _belowModel.Judge(_context.Site, shortMdb > 0, shortMdb < -LinkLevels.HysteresisMdb))
            {
                const string Text = "Most links are far below the model. "
                    + "Check the coordinator's antenna and the positions in the config, or fit the model with 'ceibo calibrate'.";
                _belowModel.Raise(
                    _context.Site,
                    Text,
                    new JsonFields().Number("site_offset_db", _meanMdb / DiagnosisContext.MdbPerDb, 1).Whole("links", _links));
            }
        }
    }
}
