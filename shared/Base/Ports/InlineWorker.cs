namespace Ceibo.Ports
{
    /// <summary>For a computer, where the longest job takes milliseconds.</summary>
    internal sealed class InlineWorker : IWorker
    {
        public void Start(Job job) => job.Run();
    }
}
