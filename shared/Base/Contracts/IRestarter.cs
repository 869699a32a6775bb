namespace Ceibo.Contracts
{
    internal interface IRestarter
    {
        /// <summary>Says goodbye to the broker, saves the outbox and restarts. The next <c>health</c> gives the reason.</summary>
        void Restart(string reason);
    }
}
