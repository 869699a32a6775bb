using System.Collections;
using Ceibo.Contracts;

namespace Ceibo.Diagnosis
{
    /// <summary>The kinds of alarm that one type of subject can have. There is room for ten.</summary>
    internal sealed class AlarmLatches
    {
        private readonly DiagnosisContext _context;
        private readonly ArrayList _latches = new ArrayList();

        public AlarmLatches(DiagnosisContext context)
        {
            _context = context;
        }

        /// <summary>The message that clears the alarm is the subject's name followed by <paramref name="clearedText"/>.</summary>
        public AlarmLatch Add(AlarmKind kind, string clearedText)
        {
            var latch = new AlarmLatch(_context, kind, _latches.Count, clearedText);
            _latches.Add(latch);
            return latch;
        }

        /// <summary>Clears every alarm of a subject that is about to be forgotten.</summary>
        public void ClearAll(AlarmSubject subject, string message)
        {
            string id = subject.Id;
            foreach (AlarmLatch latch in _latches)
            {
                _context.Alarms.Clear(latch.Kind, id, message, _context.NowMs);
            }
        }
    }
}
