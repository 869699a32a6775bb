using Ceibo.Emulator;
using Ceibo.RadioSetup;
using Ceibo.Simulation;

namespace Ceibo.EndToEnd.Tests.Radio;

/// <summary>The command's logic on one emulated radio in virtual time, where a search of every speed costs nothing.</summary>
internal sealed class VirtualBench(EmulatedMesh mesh)
{
    public VirtualBench(string family, int? firmware = null)
        : this(new EmulatedMesh(Scenarios.FactoryRadio(RadioSites.Family(family), firmware)))
    {
    }

    public EmulatedMesh Mesh { get; } = mesh;
    public RadioSettings Settings => Mesh.Coordinator.Settings;

    /// <summary>All that was printed, progress included.</summary>
    public StringWriter Printed { get; } = new();

    public string Show()
    {
        Bench(dryRun: false, force: false).Show();
        return Printed.ToString();
    }

    public VirtualBench SetUp(ProfileRequest request, string networkPath, bool dryRun = false, bool force = false)
    {
        Bench(dryRun, force).SetUp(request, NetworkFile.For(request.Profile, networkPath));
        return this;
    }

    /// <summary>Cuts the power, so that only what was written is left.</summary>
    public void PowerCycle()
    {
        Mesh.ResetCoordinator();
        Mesh.AdvanceTo(Mesh.NowMs + 1000);
    }

    /// <summary>This radio as one of a mesh that has formed, some way east of the coordinator.</summary>
    public NodePlan AsNode(int index, NodeRole role, double eastM) =>
        RadioSites.At(index, role, eastM) with
        {
            Family = Mesh.Coordinator.Family,
            Firmware = Mesh.Coordinator.Firmware,
            SettingsFrom = Settings,
        };

    private RadioBench Bench(bool dryRun, bool force)
    {
        Mesh.Close();
        return new(new BenchLine(Mesh, () => Mesh.NowMs, () => Mesh.AdvanceTo(Mesh.NowMs + 2)), Printed, Printed)
        {
            DryRun = dryRun,
            Force = force,
        };
    }
}
