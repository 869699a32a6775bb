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

        /// <summary>The room that <see cref="Files"/> has for the gateway's files, or 0 when that is not known.</summary>
        public int VolumeKb;

        /// <summary>
        /// The readings a second from which the host may be too slow to send them all, and the gateway may shed some.
        /// It is 0 on a host that is faster than any serial line.
        /// </summary>
        public int OverloadPerSecond;
    }
}
