using Ceibo.Json;

namespace Ceibo.Contracts
{
    /// <summary>Says who and where an alarm's subject is. It is asked when the alarm is sent, so that flash holds no copy.</summary>
    internal interface IAlarmSubjects
    {
        void Describe(string subject, JsonFields alarm);
    }
}
