using Ceibo.Emulator;

namespace Ceibo.Cli.Demo;

/// <summary>The troubles that the demo's forest goes through, over and over. The gateway is told nothing, and has to notice them.</summary>
internal sealed class FaultScript(EmulatedMesh mesh, Action<string> announce)
{
    private const int CycleMs = 300_000;
    private const int HeatFromMs = 6_000;
    private const int ShortestHeatMs = 12_000;
    private const int PowerCutFromMs = 15_000;
    private const int PowerCutMs = 27_000;
    private const int LongPowerCutMs = 180_000;
    private const int BranchFromMs = 120_000;
    private const int BranchUntilMs = 180_000;
    private const int BranchLossDb = 12;

    // Beyond this the gateway paces its probes, and needs minutes to notice a dead node and longer to learn a link's baseline.
    private const int BrisklyProbedNodes = 10;

    // A TMP36 gives 500 mV + 10 mV/°C.
    private const double FireMv = 1160;
    private const double ShadeMv = 770;

    private readonly SmokeSensor smoke = new(mesh);

    public void Start()
    {
        mesh.At(mesh.Scenario.SampleIntervalMs / 2, smoke.Start);
        Schedule(cycleStartMs: 0);
    }

    private void Schedule(long cycleStartMs)
    {
        void At(long afterMs, string what, Action action) => mesh.At(cycleStartMs + afterMs, () =>
        {
            announce(what);
            action();
        });

        var heated = smoke.Node;
        var heatUntilMs = HeatFromMs + Math.Max(ShortestHeatMs, 2 * mesh.Scenario.SampleIntervalMs);
        At(HeatFromMs, $"A fire starts beside {heated.Name}.", () => SetFire(heated, isBurning: true));
        At(heatUntilMs, $"The fire beside {heated.Name} is put out.", () => SetFire(heated, isBurning: false));

        var isBrisk = mesh.Nodes.Count <= BrisklyProbedNodes;
        if (mesh.Nodes[^1] is var last && last != heated)
        {
            At(PowerCutFromMs, $"{last.Name} loses power.", last.Kill);
            At(PowerCutFromMs + (isBrisk ? PowerCutMs : LongPowerCutMs), $"{last.Name} has power again.", last.Revive);
        }

        if (isBrisk)
        {
            var nearest = mesh.Nodes.SkipLast(1).MaxBy(node => mesh.MeanDbm(node, last))!;
            At(BranchFromMs, $"A branch falls between {nearest.Name} and {last.Name}.", () => mesh.Attenuate(nearest, last, BranchLossDb));
            At(BranchUntilMs, "The branch is cleared away.", () => mesh.Attenuate(nearest, last, 0));
        }

        mesh.At(cycleStartMs + CycleMs, () => Schedule(cycleStartMs + CycleMs));
    }

    // The sample at once is what lets a large, slowly reporting forest show its alarm within the minute too.
    private void SetFire(EmulatedNode node, bool isBurning)
    {
        smoke.IsInSmoke = isBurning;
        node.Pins.SetMillivolts(Provisioning.TemperaturePin, isBurning ? FireMv : ShadeMv);
        node.Pins.SendSample();
    }
}
