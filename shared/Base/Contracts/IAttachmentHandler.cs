using Ceibo.Json;

namespace Ceibo.Contracts
{
    /// <summary>
    /// As <see cref="IRequestHandler"/>, for a request whose JSON may be followed by a zero byte and then any bytes.
    /// Checking as much data in the form of JSON would take a board far longer than storing it.
    /// A request that comes again is handled again, so that must do no harm.
    /// </summary>
    internal interface IAttachmentHandler
    {
        /// <summary><paramref name="attachment"/> is empty when there is none.</summary>
        string Handle(JsonSection request, byte[] attachment, long nowMs);
    }
}
