using Ceibo.Json;

namespace Ceibo.Contracts
{
    /// <summary>Answers one <c>request/name</c> topic. Size, rate, retention and redelivery are checked before it is called.</summary>
    internal interface IRequestHandler
    {
        /// <summary>Returns the response's <c>data</c> as JSON, or throws <see cref="BadInputException"/> with the <c>error</c>.</summary>
        string Handle(JsonSection request, long nowMs);
    }
}
