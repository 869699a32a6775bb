using Ceibo.Emulator;
using Ceibo.Simulation;

namespace Ceibo.Tests.Sensors;

/// <summary>The study's five nodes under the example config, with its rules. They sample every 10 s.</summary>
internal static class ExampleSite
{
    public const int MotionPin = 4;

    public static byte[] Config => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "examples", "prosperina.json"));

    public static GatewayRig Rig()
    {
        var rig = GatewayRig.CalmStudy();
        rig.InstalledConfig = Config;
        rig.PollIntervalMs = 100;
        return rig;
    }

    /// <summary>As a TMP36 on AD0 gives it.</summary>
    public static void Heat(this EmulatedNode node, double celsius) => node.Pins.SetMillivolts(0, 500 + (10 * celsius));

    public static List<string> ActiveIds(this GatewayRig rig, string kind) =>
        [.. rig.ActiveAlarms().Where(alarm => (string?)alarm["kind"] == kind).Select(alarm => (string)alarm["subject"]!).Order()];
}
