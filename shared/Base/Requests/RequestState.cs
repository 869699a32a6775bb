namespace Ceibo.Requests
{
    /// <summary>How far the <see cref="RequestRouter"/> has got with its one request.</summary>
    internal enum RequestState
    {
        /// <summary>There is none, and the next may be taken.</summary>
        Idle,

        /// <summary>The worker is parsing it for its handler.</summary>
        Parsing,

        /// <summary>It will be refused. The worker parses it only so that the answer can echo its transaction.</summary>
        Refusing,

        /// <summary>The worker is running the job of its slow handler.</summary>
        Working,
    }
}
