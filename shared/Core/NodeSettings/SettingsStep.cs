namespace Ceibo.NodeSettings
{
    /// <summary>
    /// The steps of a change, in Digi's safe order. Until <see cref="Write"/>, cutting the node's power undoes all of it.
    /// </summary>
    internal enum SettingsStep
    {
        /// <summary>Reads what the node holds, which also shows that it answers. A mere read ends here.</summary>
        Read,

        /// <summary>The change has passed its checks, and must be on the gateway's flash before the node is touched.</summary>
        Record,

        /// <summary>Sends the values, which wait in the radio.</summary>
        Set,
        ReadBack,

        /// <summary>AC: all take effect together.</summary>
        Apply,

        /// <summary>Reads them again, to see that the node still answers and has not restarted.</summary>
        Confirm,

        /// <summary>WR.</summary>
        Write,

        /// <summary>After a failure, puts back the values that it had.</summary>
        Restore,
        Ended,
    }
}
