namespace Ceibo.Ports
{
    /// <summary>Lines for a person at the console. They tell of changes of state, never of single frames, and hold no secret.</summary>
    internal interface ILog
    {
        void Write(string line);
    }
}
