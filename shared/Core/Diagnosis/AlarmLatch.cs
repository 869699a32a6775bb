using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// One kind of alarm. Each subject's state is two bits that the caller keeps: whether the alarm is raised, and whether
    /// a verdict has been stated since this start. So a verdict that changes nothing costs no text and no look-up.
    /// </summary>
    internal sealed class AlarmLatch
    {
        /// <summary>The last verdict wants <see cref="Raise"/> called.</summary>
        public bool IsDue;

        private readonly DiagnosisContext _context;
        private readonly AlarmKind _kind;
        private readonly string _clearedText;
        private readonly int _raisedBit;
        private readonly int _statedBit;
        private string _subject;
        private string _name;

        /// <summary>Kinds whose bits share a number need different <paramref name="place"/>s.</summary>
        public AlarmLatch(DiagnosisContext context, AlarmKind kind, int place, string clearedText)
        {
            _context = context;
            _kind = kind;
            _clearedText = clearedText;
            _raisedBit = 1 << (2 * place);
            _statedBit = _raisedBit << 1;
        }

        public bool IsRaised(int bits) => (bits & _raisedBit) != 0;

        /// <summary>
        /// Returns the subject's new bits. The subject is a link, the node <paramref name="to"/> alone, or with neither the site.
        /// A verdict that is neither bad nor good leaves the alarm as it is, also one from before a reboot.
        /// </summary>
        public int Judge(int bits, Node from, Node to, bool bad, bool good)
        {
            IsDue = false;
            bool raised = (bits & _raisedBit) != 0;
            if ((bits & _statedBit) != 0 && !(raised ? good : bad))
            {
                return bits;
            }

            _subject = to == null ? AlarmKind.Site : from == null ? to.Hex : from.Hex + "/" + to.Hex;
            _name = to == null ? "" : from == null ? to.Name : "The link from " + from.Name + " to " + to.Name;
            if (good)
            {
                _context.Alarms.Clear(_kind, _subject, _name + _clearedText, _context.NowMs);
            }

            IsDue = !good && (bad || _context.Alarms.IsRaised(_kind, _subject));
            return (bits & ~_raisedBit) | _statedBit | (IsDue ? _raisedBit : 0);
        }

        public void Judge(LinkRecord link, bool bad, bool good) =>
            link[LinkField.Alarms] = Judge(link[LinkField.Alarms], link.From, link.To, bad, good);

        /// <summary>The message is the subject's name followed by <paramref name="text"/>.</summary>
        public void Raise(string severity, string text, JsonFields evidence) =>
            _context.Alarms.Raise(_kind, _subject, _name + text, evidence, _context.NowMs, severity);

        /// <summary>Clears the alarm of a link that is about to be forgotten.</summary>
        public void Drop(LinkRecord link, string message) =>
            _context.Alarms.Clear(_kind, link.From.Hex + "/" + link.To.Hex, message, _context.NowMs);
    }
}
