namespace Ceibo.Contracts
{
    /// <summary>Ends the alarms of an earlier boot that no monitor will speak of again, such as those of a deleted rule.</summary>
    internal interface IAlarmReviewer
    {
        /// <summary>The message to clear this alarm with, or null to leave it raised.</summary>
        string WhyOver(string kind, string subject);
    }
}
