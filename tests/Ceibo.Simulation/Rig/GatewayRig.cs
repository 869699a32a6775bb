using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Emulator;
using Ceibo.Ports;

namespace Ceibo.Simulation;

/// <summary>The real gateway logic on an emulated mesh, with a board, flash and broker in memory, all on virtual time.</summary>
internal sealed class GatewayRig
{
    // A gateway that always has more to do would hang the test instead of failing it.
    private const int MaxPollsPerInstant = 100_000;

    private bool _powered = true;

    public GatewayRig(Scenario scenario, int seed = 1, MeshOptions? options = null)
    {
        Mesh = new EmulatedMesh(scenario, seed, options);
        Clock = new VirtualClock(() => Mesh.NowMs);
        Board = new VirtualBoard(Mesh, seed);
        Broker = new MemoryBroker(() => Mesh.NowMs);
        Ports = new GatewayPorts
        {
            Serial = Mesh,
            Broker = Broker,
            Files = Files,
            Clock = Clock,
            Board = Board,
            Json = new SystemJsonParser(),
            Log = Log,
        };
        InstalledConfig = Encoding.UTF8.GetBytes(scenario.ConfigJson());
        Prefix = $"ceibo/{scenario.Name}/";
    }

    /// <summary>Raised with each new gateway, before its first poll.</summary>
    public event Action<Gateway>? Started;

    public EmulatedMesh Mesh { get; }

    public VirtualClock Clock { get; }

    public VirtualBoard Board { get; }

    public MemoryBroker Broker { get; }

    public MemoryFileStore Files { get; } = new();

    public MemoryLog Log { get; } = new();

    /// <summary>What the next start is given. A test may put a faulty part in the place of one.</summary>
    public GatewayPorts Ports { get; }

    /// <summary>The config file that the next start finds, or null for none.</summary>
    public byte[]? InstalledConfig { get; set; }

    /// <summary>Null for a board with the single image.</summary>
    public IRigFirmware? Firmware { get; set; }

    public string Prefix { get; set; }

    /// <summary>Null until the first step, and while the power is off.</summary>
    public Gateway? Gateway { get; private set; }

    /// <summary>The longest time between polls. A frame's arrival always brings one at once.</summary>
    public int PollIntervalMs { get; set; } = 10;

    public long NowMs => Mesh.NowMs;

    /// <summary>The study's five nodes, with every link at its mean.</summary>
    public static GatewayRig CalmStudy() => new(Scenarios.Study(), 1, MeshOptions.Calm());

    /// <summary>Merges into the installed config: objects key by key, anything else whole.</summary>
    public GatewayRig Configure(string json) => Configure(config => Merge(config, JsonNode.Parse(json)!.AsObject()));

    public GatewayRig Configure(Action<JsonObject> edit)
    {
        var config = JsonNode.Parse(InstalledConfig)!.AsObject();
        edit(config);
        InstalledConfig = Encoding.UTF8.GetBytes(config.ToJsonString());
        return this;
    }

    /// <summary>For days and months: keeps no records and polls less often. Listen to the broker's events instead.</summary>
    public GatewayRig LongRun(int pollIntervalMs = 1000)
    {
        Mesh.Truth.KeepRecords = Broker.KeepRecords = Board.KeepRecords = false;
        PollIntervalMs = pollIntervalMs;
        return this;
    }

    public GatewayRig Run(TimeSpan duration)
    {
        TryRunUntil(() => false, duration);
        return this;
    }

    public GatewayRig RunSeconds(double seconds) => Run(TimeSpan.FromSeconds(seconds));

    public GatewayRig RunMinutes(double minutes) => Run(TimeSpan.FromMinutes(minutes));

    public bool TryRunUntil(Func<bool> condition, TimeSpan limit)
    {
        long endMs = NowMs + (long)limit.TotalMilliseconds;
        while (!condition())
        {
            if (NowMs >= endMs)
            {
                return false;
            }

            Mesh.AdvanceToArrival(Math.Min(endMs, NowMs + PollIntervalMs));
            PollUntilIdle();
        }

        return true;
    }

    public void RunUntil(Func<bool> condition, double limitSeconds = 600)
    {
        if (!TryRunUntil(condition, TimeSpan.FromSeconds(limitSeconds)))
        {
            throw new TimeoutException($"It did not happen within {limitSeconds} emulated seconds. The gateway's log:\n{Log}");
        }
    }

    /// <summary>Lets the mesh run on while the gateway gets no poll, as during a TLS handshake.</summary>
    public void Freeze(TimeSpan duration) => Mesh.AdvanceTo(NowMs + (long)duration.TotalMilliseconds);

    public void PressButton(int holdMs = 200)
    {
        Board.ButtonDown = true;
        Run(TimeSpan.FromMilliseconds(holdMs));
        Board.ButtonDown = false;
        Run(TimeSpan.FromMilliseconds(100));
    }

    /// <summary>Cuts the board's power without warning. The radio has its own supply.</summary>
    public void PowerOff()
    {
        _powered = false;
        Gateway = null;
        Firmware?.PowerOff();
        Board.PowerOff();
        Mesh.Close();
        Broker.DropConnections();
    }

    public void PowerOn()
    {
        _powered = true;
        Clock.Boot();
    }

    public void Reboot()
    {
        PowerOff();
        PowerOn();
    }

    /// <summary>Stops as Ctrl+C does, and leaves the power off.</summary>
    public void Stop()
    {
        var gateway = Gateway ?? throw new InvalidOperationException("The gateway is not running.");
        gateway.BeginStop();
        RunUntil(() => gateway.IsStopped);
        PowerOff();
    }

    private static void Merge(JsonObject target, JsonObject change)
    {
        foreach (var (key, value) in change)
        {
            if (value is JsonObject inner && target[key] is JsonObject existing)
            {
                Merge(existing, inner);
            }
            else
            {
                target[key] = value?.DeepClone();
            }
        }
    }

    private void PollUntilIdle()
    {
        if (!_powered)
        {
            return;
        }

        if (Gateway is null && Firmware?.Load() != false)
        {
            var config = new ConfigStore(Ports.Files, InstalledConfig);
            Gateway = new Gateway(Ports, config);
            Started?.Invoke(Gateway);
            Firmware?.Attach(Gateway, config);
        }

        var gateway = Gateway;
        Firmware?.Poll();
        for (int polls = 0; gateway?.Poll() == true; polls++)
        {
            if (polls > MaxPollsPerInstant)
            {
                throw new InvalidOperationException("The gateway never comes to rest.");
            }
        }

        if (Board.RestartPending)
        {
            Reboot();
        }
    }
}
