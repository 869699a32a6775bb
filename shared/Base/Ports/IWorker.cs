namespace Ceibo.Ports
{
    /// <summary>Runs jobs without holding up the loop for long.</summary>
    internal interface IWorker
    {
        /// <summary>Never throws: a job that cannot be started is failed. The gateway starts the next only when this one is done.</summary>
        void Start(Job job);
    }
}
