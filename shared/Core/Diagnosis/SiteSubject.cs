using Ceibo.Contracts;

namespace Ceibo.Diagnosis
{
    /// <summary>The subject of the alarms about the whole mesh. Their messages start with no name.</summary>
    internal sealed class SiteSubject : AlarmSubject
    {
        public override int AlarmStates { get; set; }

        public override string Id => AlarmKind.Site;

        public override string Name => "";
    }
}
