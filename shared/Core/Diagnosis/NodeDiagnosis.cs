using Ceibo.Topology;

namespace Ceibo.Diagnosis
{
    /// <summary>What the health monitors keep for a node. Times in seconds are on the listening clock.</summary>
    internal sealed class NodeDiagnosis
    {
        /// <summary>It waits in a queue of the <see cref="ProbePlanner"/>.</summary>
        public const int Queued = 1 << 8;

        /// <summary>Its silence is put down to an offline router on its route.</summary>
        public const int CutOff = 1 << 9;

        /// <summary>Its last supply reading was low.</summary>
        public const int SupplyLow = 1 << 10;

        /// <summary>The flags above, and below them the bits of each <see cref="AlarmLatch"/>.</summary>
        public int Flags;

        /// <summary>The <see cref="Node.LastSeenMs"/> that has been taken into account, and when that was.</summary>
        public long SeenMs = Node.Never;
        public int HeardS;

        /// <summary>Probes that have failed since it was heard.</summary>
        public int Failures;

        /// <summary>When the first of those failed; without any, when it came back.</summary>
        public int SinceS;
        public int AskedS;

        /// <summary>Null for a node that does not sleep.</summary>
        public ReportRhythm Rhythm;

        /// <summary>Passes of <see cref="Redundancy"/> in a row that spoke against the state of its alarm.</summary>
        public int RedundancyStreak;

        /// <summary>The single point of failure whose alarm last listed it.</summary>
        public Node DependsOn;

        /// <summary>When its links were last judged by their LQI.</summary>
        public int LqiJudgedS;

        /// <summary>The links into it, for <see cref="LinkRecord"/>.</summary>
        public int[] Links;

        public static NodeDiagnosis Of(Node node) => (NodeDiagnosis)(node.Health ??= new NodeDiagnosis());

        public bool Has(int flag) => (Flags & flag) != 0;

        public void Set(int flag, bool on) => Flags = on ? Flags | flag : Flags & ~flag;
    }
}
