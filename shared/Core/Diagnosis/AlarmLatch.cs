using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Diagnosis
{
    /// <summary>
    /// One kind of alarm. It remembers, in three bits of each subject, what the list of alarms has been told. So a verdict
    /// that changes nothing costs no text and no look-up.
    /// </summary>
    internal sealed class AlarmLatch
    {
        private const int Bits = 3;
        private const int Mask = (1 << Bits) - 1;

        // The states. An alarm that has not been judged since this start may still be raised from an earlier one.
        private const int NotJudged = 0;
        private const int Cleared = 1;
        private const int Refused = 2;
        private const int RaisedAsInfo = 3;
        private const int RaisedAsWarning = 4;
        private const int RaisedAsCritical = 5;

        // The two upper bits of each of ten states, one of which is set from Refused on.
        private const int RaisedBits = 0b110_110_110_110_110_110_110_110_110_110;

        public readonly AlarmKind Kind;

        private readonly DiagnosisContext _context;
        private readonly string _clearedText;
        private readonly int _shift;

        public AlarmLatch(DiagnosisContext context, AlarmKind kind, int place, string clearedText)
        {
            _context = context;
            Kind = kind;
            _clearedText = clearedText;
            _shift = place * Bits;
        }

        public static bool IsAnyRaised(AlarmSubject subject) => (subject.AlarmStates & RaisedBits) != 0;

        /// <summary>Whether the alarm's cause holds. The list may have had no room for the alarm yet.</summary>
        public bool IsRaised(AlarmSubject subject) => ((subject.AlarmStates >> _shift) & Mask) >= Refused;

        public bool IsRaisedAs(AlarmSubject subject, string severity) => ((subject.AlarmStates >> _shift) & Mask) == StateOf(severity);

        /// <summary>Whether an earlier start raised the alarm, and this one has not judged it yet.</summary>
        public bool IsLeftOver(AlarmSubject subject) =>
            ((subject.AlarmStates >> _shift) & Mask) == NotJudged && _context.Alarms.IsRaised(Kind, subject.Id);

        /// <summary>
        /// Takes a verdict; one that is neither bad nor good leaves the alarm as it is. Returns true when the caller must
        /// <see cref="Raise"/> it: the alarm is new, is left over from an earlier start, was refused, or has another severity now.
        /// </summary>
        public bool Judge(AlarmSubject subject, bool bad, bool good, string severity = null)
        {
            int state = (subject.AlarmStates >> _shift) & Mask;
            if (state == Cleared)
            {
                return bad && !good;
            }

            if (good || (state == NotJudged && !bad && !IsLeftOver(subject)))
            {
                Clear(subject);
                return false;
            }

            return state != StateOf(severity);
        }

        /// <summary>The message is the subject's name followed by <paramref name="text"/>.</summary>
        public void Raise(AlarmSubject subject, string text, JsonFields evidence, string severity = null)
        {
            bool isListed = _context.Alarms.Raise(Kind, subject.Id, subject.Name + text, evidence, _context.NowMs, severity);
            Set(subject, isListed ? StateOf(severity) : Refused);
        }

        public void Clear(AlarmSubject subject)
        {
            int state = (subject.AlarmStates >> _shift) & Mask;
            if (state >= Refused || IsLeftOver(subject))
            {
                _context.Alarms.Clear(Kind, subject.Id, subject.Name + _clearedText, _context.NowMs);
            }

            Set(subject, Cleared);
        }

        private int StateOf(string severity)
        {
            severity ??= Kind.UsualSeverity;
            return severity == Severity.Warning ? RaisedAsWarning : severity == Severity.Info ? RaisedAsInfo : RaisedAsCritical;
        }

        private void Set(AlarmSubject subject, int state) =>
            subject.AlarmStates = (subject.AlarmStates & ~(Mask << _shift)) | (state << _shift);
    }
}
