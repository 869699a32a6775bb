namespace Ceibo.Diagnosis
{
    /// <summary>The numbers of a <see cref="LinkRecord"/>. Levels are margins above the sensitivity, in thousandths of a decibel.</summary>
    internal enum LinkField
    {
        /// <summary>The index of the node that is heard.</summary>
        From,

        /// <summary>The bits of each <see cref="AlarmLatch"/>.</summary>
        Alarms,

        /// <summary>The actual level at a site shift of zero, and the samples that it was learnt from.</summary>
        Baseline,
        Learnt,

        /// <summary>The LQI while the baseline was learnt; 0 when unknown.</summary>
        UsualLqi,

        /// <summary>Samples since this start.</summary>
        Samples,

        /// <summary>The mean of the last few samples, as they were seen.</summary>
        Recent,

        /// <summary>The actual level at a site shift of zero, over the last hundred or so samples.</summary>
        Level,

        /// <summary>The cumulative sum of the <see cref="DropTest"/>.</summary>
        Sum,

        /// <summary>When it was last sampled or in use, on the listening clock.</summary>
        ActiveS,

        /// <summary>The thousandths of recent probes for which it was the last hop of the node's own route.</summary>
        Use,

        /// <summary>Rises with each neighbour table that shows it as the node's only alternative, and falls with each other.</summary>
        Standby,

        /// <summary>Looks that it is owed while the node's own route avoids it.</summary>
        LooksOwed,

        /// <summary>The thousandths of recent probes that failed, and the cumulative sum of failures beyond those allowed.</summary>
        Loss,
        LossSum,

        /// <summary>Neighbour tables in a row that spoke against the state of the LQI alarms.</summary>
        WeakStreak,
        AsymmetryStreak,
        Count,
    }
}
