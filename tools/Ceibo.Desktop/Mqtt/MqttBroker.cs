using Ceibo.Ports;

namespace Ceibo.Desktop.Mqtt;

/// <summary>
/// The gateway's way to the broker. It remembers the latest connection, so that a gateway which is abandoned leaves none open.
/// </summary>
internal sealed class MqttBroker : IBroker, IDisposable
{
    private static readonly TimeSpan GoodbyeLimit = TimeSpan.FromSeconds(3);

    // Never disposed of: it holds no handle, and a late acknowledgement may still set it.
    private readonly ManualResetEventSlim acknowledged = new(initialState: false, spinCount: 0);
    private MqttConnection? latest;

    public IBrokerConnection Connect(ConnectOptions options) => latest = new MqttConnection(options, acknowledged.Set);

    /// <summary>
    /// Sleeps, but not past an acknowledgement: only a few messages are in flight at once, so a backlog would move at the pace of the
    /// sleeps.
    /// </summary>
    public void SleepUntilAcknowledged(int limitMs)
    {
        acknowledged.Wait(limitMs);
        acknowledged.Reset();
    }

    /// <summary>Lets a goodbye that is under way finish, and cuts any other connection as a power failure would.</summary>
    public void Dispose()
    {
        latest?.Close(graceful: false);
        latest?.Finished.Wait(GoodbyeLimit);
    }
}
