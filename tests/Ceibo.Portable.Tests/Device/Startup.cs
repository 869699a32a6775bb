namespace Ceibo.Portable.Tests
{
    /// <summary>nanoCLR runs every static constructor of an assembly before any of its other code.</summary>
    internal static class Startup
    {
        static Startup() => StaticTables.Fill();
    }
}
