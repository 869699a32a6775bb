namespace Ceibo.Contracts
{
    /// <summary>Publishes the responses of an <see cref="IDeferredRequestHandler"/>. They wait for a connection.</summary>
    internal interface IResponder
    {
        /// <summary>A request that is sent again after this is run again.</summary>
        void Answer(Requester requester, string data);

        /// <summary>A request that is sent again after this gets the same answer without being run.</summary>
        void AnswerOnce(Requester requester, string data, long nowMs);

        void Refuse(Requester requester, string error);
    }
}
