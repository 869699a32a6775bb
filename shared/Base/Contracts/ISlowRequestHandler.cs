using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Contracts
{
    /// <summary>As <see cref="IRequestHandler"/>, for a request that takes more work than a poll has time for.</summary>
    internal interface ISlowRequestHandler
    {
        /// <summary>Changes nothing, and returns the work. What that throws is the response's <c>error</c>.</summary>
        Job Prepare(JsonSection request);

        /// <summary>Acts on the job once it has succeeded, and returns the response's <c>data</c> as JSON.</summary>
        string Finish(Job job);
    }
}
