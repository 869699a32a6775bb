namespace Ceibo.Update
{
    /// <summary>The values of <c>update.state</c> in <c>health</c>.</summary>
    internal static class UpdateState
    {
        public const string Idle = "idle";
        public const string Receiving = "receiving";

        /// <summary>Part of a package is stored, and it must be offered again to go on.</summary>
        public const string Paused = "paused";
        public const string Restarting = "restarting";
        public const string Trial = "trial";
        public const string Installed = "installed";
        public const string RolledBack = "rolled_back";
    }
}
