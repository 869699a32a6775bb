using System;

namespace Ceibo.Ports
{
    /// <summary>
    /// A computation that is too long for a poll. It may run on another thread, so it reads only what nothing
    /// changes, touches no port but the JSON parser, and writes only to itself. The loop leaves it alone until it is done.
    /// </summary>
    internal abstract class Job
    {
        public bool IsDone { get; private set; }

        /// <summary>What it threw, or null.</summary>
        public Exception Error { get; private set; }

        /// <summary>For the worker to call, once. It never throws.</summary>
        public void Run()
        {
            try
            {
                Work();
                IsDone = true;
            }
            catch (Exception error)
            {
                Fail(error);
            }
        }

        /// <summary>Ends it without a result.</summary>
        public void Fail(Exception error)
        {
            Error = error;
            IsDone = true;
        }

        protected abstract void Work();
    }
}
