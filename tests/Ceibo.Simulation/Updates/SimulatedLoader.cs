using Ceibo.Config;
using Ceibo.Delivery;
using Ceibo.Flashing;
using Ceibo.Flashing.Images;
using Ceibo.Flashing.Updates;
using Ceibo.Update;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.Simulation.Updates;

/// <summary>
/// Makes a rig's board one with the loader. The decisions are the real loader's, the gateway's side is the real stage, and the sender is
/// that of <c>ceibo update</c>. Only loading is acted out, as firmware/Loader/Program.cs does it.
/// </summary>
internal sealed class SimulatedLoader : IRigFirmware, ILibraries
{
    public const string FirstVersion = "1.0.0";

    private const int RetryMs = 45_000;
    private const int SenderIntervalMs = 250;
    private const int PatienceMs = 45 * 60_000;

    private readonly GatewayRig _rig;
    private readonly Release _flashed = MadeUpImages.Release(FirstVersion);
    private Launch? _launch;
    private UpdateStage? _stage;
    private long _stuckUntilMs;
    private int _transfers;

    /// <summary>Flashes the first version, as <c>ceibo flash</c> would.</summary>
    public SimulatedLoader(GatewayRig rig, byte[]? key = null)
    {
        _rig = rig;
        Key = key ?? [.. Enumerable.Range(100, UpdateKey.Bytes).Select(value => (byte)value)];
        var files = new StagedFiles([]);
        files.AddApplication(_flashed.Pack(GatewayName, Key), Key);
        foreach (var (name, content) in files.Contents)
        {
            rig.Files.Write(name, content, content.Length);
        }

        rig.Firmware = this;
        rig.Broker.Accepts = _ => Fault != BuildFault.NeverConnects;
    }

    /// <summary>Raised as the loader begins to run, and so the boot before has ended.</summary>
    public event Action? Loading;

    public byte[] Key { get; }

    public string GatewayName => _rig.Prefix.Split('/')[1];

    /// <summary>Each version that the loader has started, in order.</summary>
    public List<string> Started { get; } = [];

    /// <summary>How often the loader found nothing to start.</summary>
    public int EmptyStarts { get; private set; }

    /// <summary>That of the version that was started last.</summary>
    public BuildFault Fault { get; private set; }

    /// <summary>Whether a gateway runs, and its version is not on trial.</summary>
    public bool IsSettled => _rig.Gateway is { Delivery.Shutdown.State: RunState.Running } && _stage is { IsOnTrial: false };

    public Package Pack(string version, BuildFault fault = BuildFault.None) => MadeUpImages.Release(version, fault).Pack(GatewayName, Key);

    /// <summary>Starts a sender, which goes on by itself until its <see cref="Transfer.Outcome"/>.</summary>
    public Transfer Send(Package package, bool force = false)
    {
        var transfer = new Transfer(package, force, $"run{++_transfers}", PatienceMs);
        _rig.Broker.Published += Receive;
        Step();
        return transfer;

        void Receive(Publication message)
        {
            if (message.Topic == _rig.Prefix + "response/update")
            {
                transfer.Receive(message.Payload, _rig.NowMs);
            }
        }

        void Step()
        {
            if (transfer.TakeRequest(_rig.NowMs) is { } request)
            {
                _rig.Broker.Send(_rig.Prefix + "request/update", request);
            }

            if (transfer.Outcome is null)
            {
                _rig.Mesh.At(_rig.NowMs + SenderIntervalMs, Step);
            }
            else
            {
                _rig.Broker.Published -= Receive;
            }
        }
    }

    public TransferOutcome Update(Package package, bool force = false)
    {
        _rig.RunUntil(() => _rig.Broker.HasClient);
        var transfer = Send(package, force);
        _rig.RunUntil(() => transfer.Outcome is not null, 2 * PatienceMs / 1000.0);
        return transfer.Outcome!;
    }

    public string? VersionOf(string name) => _flashed.Flashed.FirstOrDefault(library => library.Name == name)?.Version.ToString();

    public void PowerOff() => (_launch, _stage, _stuckUntilMs) = (null, null, 0);

    public bool Load()
    {
        if (_stuckUntilMs > 0)
        {
            return _rig.NowMs >= _stuckUntilMs && Restart(FailureReason.Hung);
        }

        Loading?.Invoke();
        _launch = Launch.Choose(_rig.Ports.Files);
        if (_launch is null)
        {
            EmptyStarts++;
            _stuckUntilMs = _rig.NowMs + RetryMs;
            return false;
        }

        List<PeAssembly> loaded = [];
        foreach (byte[] bytes in _launch.TakeAssemblies())
        {
            var assembly = PeAssembly.Read(bytes) ?? throw new InvalidOperationException("The loader was given a damaged assembly.");
            loaded.Add(assembly.References.All(name => VersionOf(name) is not null || loaded.Exists(earlier => earlier.Name == name))
                ? assembly
                : throw new InvalidOperationException($"{assembly.Name} was loaded before an assembly that it uses."));
        }

        Started.Add(loaded.Single(assembly => assembly.Name == "Ceibo.Base").Version.ToString(3));
        Fault = (BuildFault)loaded[^1].Version.Revision;
        _stuckUntilMs = Fault == BuildFault.Hangs ? _rig.NowMs + Launch.TrialLimitMs : 0;
        return Fault switch
        {
            BuildFault.FailsToLoad => Restart($"{FailureReason.LoadFailed} {nameof(ArgumentException)}"),
            BuildFault.CrashesAtStart => Restart($"{FailureReason.Crashed} {nameof(NullReferenceException)}"),
            _ => Fault != BuildFault.Hangs,
        };
    }

    public void Attach(Gateway gateway, ConfigStore config)
    {
        var version = new ReleaseNumber(Version.Parse(Started[^1]));
        var installation = new Installation { Slot = _launch!.Slot, IsTrial = _launch.IsTrial, Version = version, Libraries = this };
        _stage = new UpdateStage(installation, _rig.Ports, config, gateway.Delivery, () => gateway.IsRadioReady);
    }

    public void Poll() => _stage?.Poll(_rig.Clock.MonotonicMs);

    private bool Restart(string reason)
    {
        _launch?.GiveUp(reason);
        _rig.Board.Restart();
        return false;
    }
}
