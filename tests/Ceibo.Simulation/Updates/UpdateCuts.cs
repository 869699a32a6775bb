using Ceibo.Emulator;
using Ceibo.Simulation.Faults;

namespace Ceibo.Simulation.Updates;

/// <summary>Plays one update again and again, and each time cuts the power during a later one of its writes.</summary>
internal sealed class UpdateCuts
{
    private const int ReadingIntervalMs = 50_000;
    private const int BacklogReadings = 5;

    private readonly GatewayRig _rig;
    private readonly FaultyFlash _flash;
    private readonly Books _books;
    private readonly SimulatedLoader _loader;
    private int _marks;

    private UpdateCuts(int seed, Dictionary<string, byte[]> slots)
    {
        var random = new Random(seed);
        _rig = new GatewayRig(Scenarios.Study() with { SampleIntervalMs = 0 }, seed, MeshOptions.Calm()).LongRun();
        _rig.Ports.Files = _flash = new FaultyFlash(_rig.Files, random);
        var broker = new FaultyBroker(_rig.Broker, () => _rig.NowMs, random) { IsPowerCut = () => _flash.IsPowerCut };
        _rig.Ports.Broker = broker;
        _books = new Books(_rig, _flash, broker);
        _loader = new SimulatedLoader(_rig);
        foreach (var (name, content) in slots)
        {
            _rig.Files.Write(name, content, content.Length);
        }
    }

    /// <summary>Returns how many writes were cut. Throws <see cref="BrokenGuaranteeException"/> when a guarantee fails.</summary>
    /// <param name="isSecondUpdate">Whether an earlier update has been kept, so that this one goes to the first slot.</param>
    /// <param name="seed">Decides how much of each cut write reaches the flash, and with what garbage.</param>
    public static int Run(BuildFault fault, bool isSecondUpdate, int seed)
    {
        var slots = isSecondUpdate ? AfterAnUpdate() : [];
        for (int cutAt = 1; ; cutAt++)
        {
            try
            {
                if (!new UpdateCuts((seed * 1000) + cutAt, slots).Play(fault, cutAt))
                {
                    return cutAt - 1;
                }
            }
            catch (Exception error) when (error is BrokenGuaranteeException or TimeoutException)
            {
                throw new BrokenGuaranteeException($"Seed {seed}, a cut at write {cutAt}: {error.Message}", error);
            }
        }
    }

    private static Dictionary<string, byte[]> AfterAnUpdate()
    {
        var first = new UpdateCuts(1, []);
        Require(first._loader.Update(first._loader.Pack("1.1.0")).Succeeded, "the first update failed");
        var files = first._rig.Files;
        return files.List()
            .Where(name => name.StartsWith("app-", StringComparison.Ordinal))
            .ToDictionary(name => name, name => files.Read(name)!);
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new BrokenGuaranteeException(otherwise);
        }
    }

    // Returns false when the update was over before that write.
    private bool Play(BuildFault fault, int cutAt)
    {
        _rig.Broker.GoDown();
        _rig.RunSeconds(10);
        for (int i = 0; i < BacklogReadings; i++)
        {
            SendReading();
            _rig.RunSeconds(3);
        }

        _rig.Broker.GoUp();
        _rig.RunUntil(() => _rig.Broker.HasClient);
        string old = _loader.Started[0];
        var transfer = _loader.Send(_loader.Pack("1.2.0", fault));
        void KeepReporting()
        {
            if (transfer.Outcome is null)
            {
                SendReading();
                _rig.Mesh.At(_rig.NowMs + ReadingIntervalMs, KeepReporting);
            }
        }

        KeepReporting();
        _flash.CutAtChange = cutAt;
        _rig.RunUntil(() => _flash.IsPowerCut || transfer.Outcome is not null, 7200);
        bool wasCut = _flash.IsPowerCut;
        int emptyStarts = _loader.EmptyStarts;
        _flash.CutAtChange = 0;
        if (wasCut)
        {
            _rig.PowerOff();
            _flash.IsPowerCut = false;
            _rig.PowerOn();
        }

        _rig.RunUntil(() => transfer.Outcome is not null && _loader.IsSettled, 7200);
        Require(_loader.EmptyStarts == emptyStarts, "the loader found nothing to start");
        Check(transfer.Outcome!.Succeeded, transfer.Outcome.Message, old, fault);
        return wasCut;
    }

    private void Check(bool succeeded, string message, string old, BuildFault fault)
    {
        string expected = fault == BuildFault.None ? "1.2.0" : old;
        Require(succeeded == (fault == BuildFault.None), $"the sender ended with: {message}");
        Require(_loader.Started.All(version => version == old || version == "1.2.0"), $"it started {string.Join(' ', _loader.Started)}");

        // The outcome must also outlast the next start.
        _rig.RunSeconds(15);
        _rig.Reboot();
        _rig.RunUntil(() => _rig.Gateway?.Delivery is { Uplink.IsConnected: true, Events: { IsOpen: true, Depth: 0 } });
        _rig.RunSeconds(5);
        Require(_loader.Started[^1] == expected && _loader.IsSettled, $"it ended on {_loader.Started[^1]}, and not on {expected}");
        bool hasAlarm = _rig.ActiveAlarms().Exists(alarm => (string?)alarm["kind"] == "update_rolled_back");
        Require(hasAlarm == (fault != BuildFault.None), hasAlarm ? "a rollback was announced" : "the rollback was not announced");

        var arrived = _books.Arrivals.Select(arrival => arrival.Id).ToHashSet();
        var stored = _books.Written.Where(record => record.Value).Select(record => record.Key).ToList();
        Require(stored.Count >= BacklogReadings, "too few events were stored to prove anything");
        Require(
            stored.TrueForAll(arrived.Contains), $"stored events were lost: {string.Join(' ', stored.Except(arrived).Select(Books.Show))}");
    }

    private void SendReading() => _rig.Mesh.Node(Scenarios.R2).SendSerial(LineTap.Mark(++_marks, 32));
}
