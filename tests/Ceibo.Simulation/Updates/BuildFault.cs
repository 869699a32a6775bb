namespace Ceibo.Simulation.Updates;

/// <summary>What is wrong with a made-up release. The simulation runs the same logic whatever it loads, and acts this out.</summary>
internal enum BuildFault
{
    None,
    FailsToLoad,
    CrashesAtStart,
    Hangs,
    NeverConnects,
}
