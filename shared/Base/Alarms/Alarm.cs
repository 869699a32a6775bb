using System.Text;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;

namespace Ceibo.Alarms
{
    /// <summary>One raising or clearing of an alarm, and its stored form: the fields as text, with U+001F between them.</summary>
    internal sealed class Alarm
    {
        public bool IsRaised;
        public string Severity;
        public string Kind;
        public string Subject;

        /// <summary>A JSON string, quotes included.</summary>
        public string MessageJson;

        /// <summary>The members of a JSON object.</summary>
        public string Evidence = "";

        /// <summary>The id and time of the event that raised it.</summary>
        public StoredEvent Stamp;

        /// <summary>Whether a monitor has stated it since this start.</summary>
        public bool IsConfirmed;

        /// <summary>For how many periods of running, over all boots, no monitor has.</summary>
        public int UnconfirmedPeriods;

        /// <summary>Its entry in <c>alarms/active</c>, once that has been rendered.</summary>
        public string ActiveJson;

        private const char Separator = '\u001F';
        private const int Fields = 6;

        public string Id => Kind + ":" + Subject;

        /// <summary>Returns null when the event's body is not an alarm.</summary>
        public static Alarm Read(StoredEvent stored)
        {
            string[] fields = Encoding.UTF8.GetString(stored.Body, 0, stored.Body.Length).Split(Separator);
            if (fields.Length != Fields)
            {
                return null;
            }

            return new Alarm
            {
                Evidence = fields[1],
                IsRaised = fields[0] == "r",
                Severity = fields[2],
                Kind = fields[3],
                Subject = fields[4],
                MessageJson = fields[5],
                Stamp = new StoredEvent { Id = stored.Id, TimeMs = stored.TimeMs },
            };
        }

        public string ToBody()
        {
            string gap = Separator.ToString();
            return (IsRaised ? "r" : "c") + gap + Evidence + gap + Severity + gap + Kind + gap + Subject + gap + MessageJson;
        }

        /// <summary>The fields that <c>alarms</c> and <c>alarms/active</c> share.</summary>
        public JsonFields Describe(IAlarmSubjects subjects)
        {
            JsonFields fields = new JsonFields()
                .Text("id", Id)
                .Text("kind", Kind)
                .Text("severity", Severity)
                .Text("subject", Subject)
                .Raw("message", MessageJson);
            subjects?.Describe(Subject, fields);
            return fields;
        }

        public JsonFields DescribeEvent(IAlarmSubjects subjects) =>
            Describe(subjects).Text("state", IsRaised ? "raised" : "cleared").Raw("evidence", "{" + Evidence + "}");
    }
}
