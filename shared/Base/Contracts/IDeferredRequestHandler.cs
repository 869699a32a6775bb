using Ceibo.Json;

namespace Ceibo.Contracts
{
    /// <summary>As <see cref="IRequestHandler"/>, for a request whose answer waits on the mesh. Other requests go on meanwhile.</summary>
    internal interface IDeferredRequestHandler
    {
        /// <summary>Throws <see cref="BadInputException"/> with the <c>error</c>, or answers through an <see cref="IResponder"/>.</summary>
        void Begin(JsonSection request, Requester requester, long nowMs);
    }
}
