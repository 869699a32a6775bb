using System.Collections;
using Ceibo.Contracts;

namespace Ceibo.Alarms
{
    /// <summary>Alarms in the order in which they came, with a quick look-up by id.</summary>
    internal sealed class AlarmList
    {
        private readonly ArrayList _alarms = new ArrayList();
        private readonly Hashtable _byId = new Hashtable();

        // How many alarms have each rank of severity.
        private readonly int[] _counts = new int[Severity.Rank(Severity.Critical) + 1];

        public int Count => _alarms.Count;

        /// <summary>Null when the list is empty.</summary>
        public string HighestSeverity =>
            Holds(Severity.Critical) ? Severity.Critical : Holds(Severity.Warning) ? Severity.Warning : Count > 0 ? Severity.Info : null;

        public Alarm this[int index] => (Alarm)_alarms[index];

        public Alarm Find(string kind, string subject) => _alarms.Count == 0 ? null : (Alarm)_byId[kind + ":" + subject];

        /// <summary>Adds a raised alarm in place of any with its id. A cleared one only removes that.</summary>
        public void Apply(Alarm alarm)
        {
            Remove(Find(alarm.Kind, alarm.Subject));
            if (alarm.IsRaised)
            {
                _byId.Add(alarm.Id, alarm);
                _alarms.Add(alarm);
                _counts[Severity.Rank(alarm.Severity)]++;
            }
        }

        /// <summary>Null is no alarm, and removes nothing.</summary>
        public void Remove(Alarm alarm)
        {
            if (alarm == null)
            {
                return;
            }

            // The list's own search compares objects field by field on nanoCLR.
            int index = _alarms.Count - 1;
            while (_alarms[index] != alarm)
            {
                index--;
            }

            _alarms.RemoveAt(index);
            _byId.Remove(alarm.Id);
            _counts[Severity.Rank(alarm.Severity)]--;
        }

        /// <summary>The newest of the least severe alarms, or null when all are critical.</summary>
        public Alarm FindLeastSevere()
        {
            string least = Holds(Severity.Info) ? Severity.Info : Holds(Severity.Warning) ? Severity.Warning : null;
            for (int i = _alarms.Count - 1; least != null && i >= 0; i--)
            {
                if (this[i].Severity == least)
                {
                    return this[i];
                }
            }

            return null;
        }

        private bool Holds(string severity) => _counts[Severity.Rank(severity)] > 0;
    }
}
