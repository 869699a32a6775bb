namespace Ceibo.NodeSettings
{
    internal enum JobState
    {
        /// <summary>It may start as soon as the radio has a place for it.</summary>
        Ready,

        /// <summary>A command is on its way.</summary>
        Asking,

        /// <summary>It goes on when the node is next heard.</summary>
        Waiting,
        Ended,
    }
}
