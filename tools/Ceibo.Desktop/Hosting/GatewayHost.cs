using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Desktop.Files;
using Ceibo.Desktop.Mqtt;
using Ceibo.Outbox;
using Ceibo.Ports;
using Ceibo.Supervision;

namespace Ceibo.Desktop.Hosting;

/// <summary>
/// What the firmware's Program.cs is to the board: it polls a gateway on one thread and supervises it from
/// another. Where the board reboots, this builds a new gateway on the same files and the same serial line.
/// </summary>
internal sealed class GatewayHost(byte[] installedConfig, string configFolder, ISerialLine serial, IFileStore files, ILog log)
{
    private const int IdleSleepMs = 4;

    // As much of the disk as makes the outbox's default 8 MB.
    private const int VolumeKb = 8192 + OutboxBudget.ReservedKb;

    // A fault that returns at every start must not spin the processor or wear the disk.
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StalledLoopGrace = TimeSpan.FromSeconds(10);

    private long lostEvents;

    public DesktopBoard Board { get; } = new();

    /// <summary>Runs until <paramref name="stop"/> is cancelled, then says goodbye to the broker and returns.</summary>
    /// <exception cref="FailureException">The loop is stuck, or events were lost because the files could not be written.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            Board.RestartWanted = false;
            if (!await RunOneBootAsync(stop))
            {
                await Task.WhenAny(Task.Delay(PauseAfterFailure, stop));
            }
        }

        if (lostEvents > 0)
        {
            throw new FailureException(
                $"{lostEvents} events were lost, because the data folder took no writes and the broker could not be reached. "
                    + "Check the folder's permissions and free space.");
        }
    }

    private static async Task<bool> EndsWithinAsync(Task task, TimeSpan limit) => await Task.WhenAny(task, Task.Delay(limit)) == task;

    /// <summary>Returns false when an exception ended the boot.</summary>
    private async Task<bool> RunOneBootAsync(CancellationToken stop)
    {
        using var broker = new MqttBroker();
        var json = new SystemJsonParser();
        var config = new ConfigStore(files, installedConfig);
        var ports = new GatewayPorts
        {
            Serial = serial,
            Broker = broker,
            Files = new CertificateFiles(files, configFolder, config.Current.Broker),
            Clock = new SystemClock(),
            Board = Board,
            Json = json,
            Log = log,
            VolumeKb = VolumeKb,
        };
        var supervisor = new Supervisor(ports);
        var loop = Task.Factory.StartNew(
            () => Loop(ports, config, supervisor, broker, stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        while (!await EndsWithinAsync(loop, TimeSpan.FromMilliseconds(Supervisor.CheckIntervalMs)))
        {
            // A thread cannot be ended from outside, and a new gateway beside a stuck one would share its files.
            if (!supervisor.Check() && !await EndsWithinAsync(loop, StalledLoopGrace))
            {
                throw new FailureException("The gateway has stalled, perhaps on the disk or the serial driver. Start it again.");
            }
        }

        return await loop;
    }

    private bool Loop(GatewayPorts ports, ConfigStore config, Supervisor supervisor, MqttBroker broker, CancellationToken stop)
    {
        Gateway? gateway = null;
        try
        {
            gateway = new Gateway(ports, config);
            PollUntil(() => stop.IsCancellationRequested, gateway, supervisor, broker);
            if (!Board.RestartWanted)
            {
                gateway.BeginStop();
                PollUntil(() => gateway.IsStopped, gateway, supervisor, broker);
            }

            return true;
        }
        catch (Exception error)
        {
            log.Write($"The gateway failed and will start again: {error}");
            TryFlush(gateway);
            supervisor.Fail(error);
            return false;
        }
        finally
        {
            lostEvents += gateway?.UnrecordedEvents ?? 0;
        }
    }

    // Whatever broke the loop may break this too, and the restart matters more.
    private void TryFlush(Gateway? gateway)
    {
        try
        {
            gateway?.Flush();
        }
        catch (Exception error)
        {
            log.Write($"Waiting events could not be saved: {error.Message}");
        }
    }

    private void PollUntil(Func<bool> done, Gateway gateway, Supervisor supervisor, MqttBroker broker)
    {
        while (!done() && !Board.RestartWanted)
        {
            var moreWork = gateway.Poll();
            supervisor.Beat();
            if (!moreWork)
            {
                broker.SleepUntilAcknowledged(IdleSleepMs);
            }
        }
    }
}
