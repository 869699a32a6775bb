using System;
using Ceibo.Ports;
using Ceibo.Storage;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// Keeps the baselines across reboots, in pages so that no step grows with the mesh. Final baselines do not
    /// change, so a settled mesh writes about once a day.
    /// </summary>
    /// <remarks>
    /// Version 1, little-endian, levels in hundredths of a decibel. A page is: whether another follows (1 byte), the site's dry shift (2),
    /// its day's shift (2), the minutes over which they were learnt (2), and up to 128 links. A link is: from (8), to (8),
    /// the baseline's power (2), its samples less one (1), its usual LQI (1) and its use in percent (1).
    /// </remarks>
    internal sealed class BaselineStore
    {
        private const byte Version = 1;
        private const int HeaderBytes = 7;
        private const int LinkBytes = 21;
        private const int PageBytes = HeaderBytes + (128 * LinkBytes);
        private const int MaxPages = 128;
        private const int LinksPerStep = 4;
        private const int MdbPerUnit = 10;

        // Baselines are learnt together, so news waits for more news.
        private const int NewsRounds = 15;
        private const int RoutineGapS = 86400;

        // A node that is not in the config has this long to be heard, before its stored links are passed over.
        private const int WaitForNodesRounds = 10;

        public int Failures;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly LinkLevels _levels;
        private readonly IFileStore _files;
        private readonly LinkRecord _link;
        private byte[] _page;
        private int _pageNumber;
        private int _at;
        private int _nextNode = -1;
        private bool _isRestoring = true;
        private bool _missedNodes;
        private int _readAtS;
        private int _saveAtS = RoutineGapS;

        public BaselineStore(DiagnosisContext context, SiteLevel site, LinkLevels levels, IFileStore files)
        {
            _context = context;
            _site = site;
            _levels = levels;
            _files = files;
            _link = new LinkRecord(context.Nodes);
        }

        /// <summary>Whether every page has been read once.</summary>
        public bool IsLoaded { get; private set; }

        private int RoundS => (int)(Monitoring.Prober.RoundMs(_context.Monitor, _context.Nodes.Count) / 1000);

        /// <summary>Saves without delay, because baselines were reset and a reboot must not bring them back.</summary>
        public void SaveNow()
        {
            _isRestoring = false;
            _page = null;
            _nextNode = -1;
            _saveAtS = 0;
        }

        public void Step()
        {
            if (_isRestoring)
            {
                if (_context.ClockS >= _readAtS)
                {
                    Restore();
                }
            }
            else if (_nextNode >= 0)
            {
                Save();
            }
            else if (_levels.HasNews)
            {
                _levels.HasNews = false;
                int soonS = _context.ClockS + (NewsRounds * RoundS);
                _saveAtS = soonS < _saveAtS ? soonS : _saveAtS;
            }
            else if (_context.ClockS >= _saveAtS)
            {
                _saveAtS = _context.ClockS + RoutineGapS;
                _nextNode = _pageNumber = 0;
                _page = new byte[PageBytes];
                _at = HeaderBytes;
            }
        }

        private SlotFile PageFile() => new SlotFile(_files, "baselines" + _pageNumber.ToString(), Version);

        private int ReadLevel(int at) => (short)LittleEndian.Read(_page, at, 2) * MdbPerUnit;

        private void Put(int width, long value)
        {
            LittleEndian.Write(_page, _at, width, value);
            _at += width;
        }

        private void Restore()
        {
            if (_page == null)
            {
                SlotFile file = PageFile();
                _page = file.Read();
                _at = HeaderBytes;
                Failures += _page == null && file.State != SlotState.Sound ? 1 : 0;
                if (_page == null || _page.Length < HeaderBytes)
                {
                    EndPage(false);
                }
                else if (_pageNumber == 0 && !IsLoaded)
                {
                    _site.DryMdb = ReadLevel(1);
                    _site.DayMdb = _site.ShiftMdb = ReadLevel(3);
                    _site.LearntS = (int)LittleEndian.Read(_page, 5, 2) * 60;
                }

                return;
            }

            for (int i = 0; i < LinksPerStep && _at + LinkBytes <= _page.Length; i++, _at += LinkBytes)
            {
                Node from = _context.Nodes.Find(LittleEndian.Read(_page, _at, 8));
                Node to = _context.Nodes.Find(LittleEndian.Read(_page, _at + 8, 8));
                int learnt = _page[_at + 18] + 1;
                _missedNodes |= from == null || to == null;
                if (from != null && to != null && _context.Track(_link, from, to) && _link[LinkField.Learnt] < learnt)
                {
                    _link[LinkField.Baseline] = ReadLevel(_at + 16) - (_context.Links.SensitivityDbm(to) * DiagnosisContext.MdbPerDb);
                    _link[LinkField.Learnt] = learnt;
                    _link[LinkField.UsualLqi] = _page[_at + 19];
                    _link[LinkField.Use] = _page[_at + 20] * 10;
                    _levels.Resume(_link);
                }
            }

            if (_at + LinkBytes > _page.Length)
            {
                EndPage(_page[0] != 0);
            }
        }

        private void EndPage(bool more)
        {
            _page = null;
            if (more && ++_pageNumber < MaxPages)
            {
                return;
            }

            _isRestoring = _missedNodes && _context.ClockS < WaitForNodesRounds * RoundS;
            _readAtS = _context.ClockS + (RoundS / 2);
            _missedNodes = false;
            _pageNumber = 0;
            IsLoaded = true;
        }

        private void Save()
        {
            if (_nextNode == _context.Nodes.Count)
            {
                WritePage(false);
                _page = null;
                _nextNode = -1;
                return;
            }

            for (_link.Open(_context.Nodes[_nextNode++]); _link.Next();)
            {
                if (_link[LinkField.Learnt] < LinkLevels.UsableSamples)
                {
                    continue;
                }

                if (_at == PageBytes)
                {
                    WritePage(true);
                }

                Put(8, _link.From.Address);
                Put(8, _link.To.Address);
                Put(2, (_link[LinkField.Baseline] + (_context.Links.SensitivityDbm(_link.To) * DiagnosisContext.MdbPerDb)) / MdbPerUnit);
                Put(1, _link[LinkField.Learnt] - 1);
                Put(1, _link[LinkField.UsualLqi]);
                Put(1, _link[LinkField.Use] / 10);
            }
        }

        private void WritePage(bool more)
        {
            byte[] content = new byte[_at];
            _at = 0;
            Put(1, more ? 1 : 0);
            Put(2, _site.DryMdb / MdbPerUnit);
            Put(2, (int)_site.DayMdb / MdbPerUnit);
            Put(2, _site.LearntS / 60);
            Array.Copy(_page, content, content.Length);
            if (!PageFile().Write(content))
            {
                Failures++;
                _levels.HasNews = true;
            }

            _pageNumber++;
        }
    }
}
