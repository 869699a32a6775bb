namespace Ceibo.Contracts
{
    /// <summary>What is kept of a request in order to answer it later.</summary>
    internal sealed class Requester
    {
        /// <summary>As JSON, or null.</summary>
        public string Transaction;

        /// <summary>The same for a request that is sent again.</summary>
        public int Fingerprint;
    }
}
