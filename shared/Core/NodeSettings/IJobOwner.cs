namespace Ceibo.NodeSettings
{
    /// <summary>What a <see cref="SettingsJob"/> needs of whoever keeps it.</summary>
    internal interface IJobOwner
    {
        /// <summary>Puts the job on flash and tells its exchange so, or abandons the exchange.</summary>
        void Record(SettingsJob job);

        void OnEnded(SettingsJob job, long nowMs);
    }
}
