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
    /// <remarks>docs/formats.md has the layout of a page. Levels are in hundredths of a decibel.</remarks>
    internal sealed class BaselineStore
    {
        private const byte Version = 1;
        private const int HeaderBytes = 7;
        private const int LinkBytes = 21;
        private const int PageBytes = HeaderBytes + (128 * LinkBytes);

        // It follows the links. The first release reads whole links only, so it passes over this.
        private const int TrailerBytes = 2;
        private const int MaxPages = 128;
        private const int LinksPerStep = 4;
        private const int MdbPerUnit = 10;
        private const int UsePerPercent = LinkRecord.Whole / 100;
        private const int NewsRounds = 15;
        private const int RoutineGapS = 86400;

        // A node that is not in the config has this long to be heard, before its stored links are passed over.
        private const int WaitForNodesRounds = 10;

        public int Failures;

        private readonly DiagnosisContext _context;
        private readonly SiteLevel _site;
        private readonly DropWatch _drops;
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

        public BaselineStore(DiagnosisContext context, SiteLevel site, DropWatch drops, IFileStore files)
        {
            _context = context;
            _site = site;
            _drops = drops;
            _files = files;
            _link = new LinkRecord(context);
        }

        /// <summary>Whether every page has been read once.</summary>
        public bool IsLoaded { get; private set; }

        /// <summary>Notes that there is something new to save. Baselines are learnt together, so it waits for more news.</summary>
        public void SaveSoon()
        {
            int soonS = _context.ClockS + (NewsRounds * _context.RoundS);
            _saveAtS = soonS < _saveAtS ? soonS : _saveAtS;
        }

        /// <summary>Saves without delay, because baselines were reset and a reboot must not bring them back.</summary>
        public void SaveNow()
        {
            _isRestoring = false;
            _page = null;
            _nextNode = -1;
            _saveAtS = 0;
        }

        /// <summary>Returns true when it has done something.</summary>
        public bool Step()
        {
            if (_isRestoring ? _context.ClockS < _readAtS : _nextNode < 0 && _context.ClockS < _saveAtS)
            {
                return false;
            }

            if (_isRestoring)
            {
                Restore();
            }
            else if (_nextNode >= 0)
            {
                Save();
            }
            else
            {
                _saveAtS = _context.ClockS + RoutineGapS;
                _nextNode = _pageNumber = 0;
                _page = new byte[PageBytes];
                _at = HeaderBytes;
                _link.Open(_context.Nodes[_nextNode++]);
            }

            return true;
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
                    bool hasTrailer = (_page.Length - HeaderBytes) % LinkBytes >= TrailerBytes;
                    int trailerAt = _page.Length - ((_page.Length - HeaderBytes) % LinkBytes);
                    _context.Fading.Restore(hasTrailer ? (int)LittleEndian.Read(_page, trailerAt, TrailerBytes) : 0);
                }

                return;
            }

            for (int i = 0; i < LinksPerStep && _at + LinkBytes <= _page.Length; i++, _at += LinkBytes)
            {
                Node from = _context.Nodes.Find(LittleEndian.Read(_page, _at, 8));
                Node to = _context.Nodes.Find(LittleEndian.Read(_page, _at + 8, 8));
                int learnt = _page[_at + 18] + 1;
                _missedNodes |= from == null || to == null;
                if (from != null && to != null && _context.Track(_link, from, to) && _link.Learnt < learnt)
                {
                    _link.Baseline = ReadLevel(_at + 16) - (_context.Links.SensitivityDbm(to) * DiagnosisContext.MdbPerDb);
                    _link.Learnt = learnt;
                    _link.UsualLqi = _page[_at + 19];
                    _link.Use = _page[_at + 20] * UsePerPercent;
                    _drops.Resume(_link);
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

            _isRestoring = _missedNodes && _context.ClockS < WaitForNodesRounds * _context.RoundS;
            _readAtS = _context.ClockS + (_context.RoundS / 2);
            _missedNodes = false;
            _pageNumber = 0;
            IsLoaded = true;
        }

        // The cursor stays open between steps. Records that come or go meanwhile replace the array, and it keeps the old one.
        private void Save()
        {
            for (int i = 0; i < LinksPerStep; i++)
            {
                if (_link.Next())
                {
                    SaveLink();
                }
                else if (_nextNode < _context.Nodes.Count)
                {
                    _link.Open(_context.Nodes[_nextNode++]);
                }
                else
                {
                    WritePage(false);
                    _page = null;
                    _nextNode = -1;
                    return;
                }
            }
        }

        private void SaveLink()
        {
            if (_link.Learnt < LinkLevels.UsableSamples)
            {
                return;
            }

            if (_at == PageBytes)
            {
                WritePage(true);
            }

            Put(8, _link.From.Address);
            Put(8, _link.To.Address);
            Put(2, (_link.Baseline + (_context.Links.SensitivityDbm(_link.To) * DiagnosisContext.MdbPerDb)) / MdbPerUnit);
            Put(1, _link.Learnt - 1);
            Put(1, _link.UsualLqi);
            Put(1, _link.Use / UsePerPercent);
        }

        private void WritePage(bool more)
        {
            byte[] content = new byte[_at + TrailerBytes];
            LittleEndian.Write(content, _at, TrailerBytes, _context.Fading.Stored);
            _at = 0;
            Put(1, more ? 1 : 0);
            Put(2, _site.DryMdb / MdbPerUnit);
            Put(2, (int)_site.DayMdb / MdbPerUnit);
            Put(2, _site.LearntS / 60);
            Array.Copy(_page, content, content.Length - TrailerBytes);
            if (!PageFile().Write(content))
            {
                Failures++;
                SaveSoon();
            }

            _pageNumber++;
        }
    }
}
