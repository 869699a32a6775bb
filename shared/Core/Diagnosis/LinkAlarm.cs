using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// One kind of alarm on what a link is, rather than how it has changed. It is a warning on a node's main link and
    /// information on its spare, and is not raised for a link that is already reported as degraded.
    /// </summary>
    internal sealed class LinkAlarm
    {
        private readonly AlarmLatch _latch;
        private readonly LinkRoles _roles;
        private readonly DropWatch _drops;
        private readonly LinkRecord _other;
        private readonly string _text;
        private readonly LinkEvidence _evidence;

        /// <summary>The alarm's message is the link's name followed by <paramref name="text"/>.</summary>
        public LinkAlarm(DiagnosisContext context, LinkRoles roles, DropWatch drops, AlarmKind kind, string text, LinkEvidence evidence)
        {
            _latch = context.LinkAlarms.Add(kind, " is sound again, or no longer needed.");
            _roles = roles;
            _drops = drops;
            _other = new LinkRecord(context);
            _text = text;
            _evidence = evidence;
        }

        public delegate JsonFields LinkEvidence(LinkRecord link);

        public bool IsRaised(LinkRecord link) => _latch.IsRaised(link);

        /// <summary>Whether no drop explains the fault, and no alarm of this kind tells of it already.</summary>
        public bool IsNews(LinkRecord link) => !_drops.IsSuspect(link) && !_drops.IsReverseDegraded(link) && !IsTold(link);

        /// <summary>One alarm does for both directions, and for whichever of a node's poor alternatives is the best today.</summary>
        public bool IsTold(LinkRecord link)
        {
            bool isSpare = !_roles.IsMain(link);
            for (_other.Open(link.To); _other.Next();)
            {
                if ((isSpare || _other.From == link.From) && _latch.IsRaised(_other))
                {
                    return true;
                }
            }

            return _other.Find(link.To, link.From) && _latch.IsRaised(_other);
        }

        public void Judge(LinkRecord link, bool bad, bool good)
        {
            if (!_latch.IsRaised(link) && !_latch.Judge(link, bad, good))
            {
                return;
            }

            bool isMain = _roles.IsMain(link);
            if (isMain)
            {
                link.MarkMain();
            }

            bool isWarning = isMain || (_latch.IsRaisedAs(link, Severity.Warning) && _roles.WasMainLately(link));
            string severity = isWarning ? Severity.Warning : Severity.Info;
            if (_latch.Judge(link, bad, good, severity))
            {
                _latch.Raise(link, _text, _evidence(link), severity);
            }
        }

        /// <summary>Lets a raised alarm follow its link's role, also while nothing measures the link.</summary>
        public void Review(LinkRecord link)
        {
            if (_latch.IsRaised(link))
            {
                Judge(link, false, _roles.IsIdle(link));
            }
        }
    }
}
