namespace Ceibo.Ports
{
    /// <summary>The outside world, as a host hands it to the gateway.</summary>
    internal sealed class GatewayPorts
    {
        public ISerialLine Serial;
        public IBroker Broker;
        public IFileStore Files;
        public IClock Clock;
        public IBoard Board;
        public IJsonParser Json;
        public ILog Log;
        public IWorker Worker = new InlineWorker();
    }
}
