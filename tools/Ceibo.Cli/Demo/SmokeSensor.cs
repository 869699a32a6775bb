using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Emulator;

namespace Ceibo.Cli.Demo;

/// <summary>A microcontroller on one node's UART, which prints a line with the air's fine particles and the noise level.</summary>
internal sealed class SmokeSensor(EmulatedMesh mesh)
{
    private const double CleanAir = 8;
    private const double Smoke = 420;

    public bool IsInSmoke { get; set; }

    /// <summary>The first router, which is where the demo's fire starts.</summary>
    public EmulatedNode Node => mesh.Nodes[1];

    /// <summary>Adds its fields and its rule to the demo's config.</summary>
    public static void Configure(JsonObject config)
    {
        var node = config["nodes"]![0]!;
        node["sensors"]!.AsArray().Add(new JsonObject { ["field"] = "PM25", ["name"] = "smoke", ["unit"] = "µg/m³" });
        node["sensors"]!.AsArray().Add(new JsonObject { ["field"] = "dB", ["name"] = "sound", ["unit"] = "dB" });
        config["rules"]!.AsArray().Add(new JsonObject
        {
            ["name"] = "smoke",
            ["message"] = "Look for a fire upwind.",
            ["nodes"] = new JsonArray(node["address"]!.DeepClone()),
            ["sensor"] = "smoke",
            ["above"] = 150,
            ["hysteresis"] = 50,
        });
    }

    /// <summary>Prints now, and then as often as the nodes sample.</summary>
    public void Start()
    {
        var swing = Math.Sin(mesh.NowMs / 20_000.0);
        var line = string.Create(
            CultureInfo.InvariantCulture, $"PM25={(IsInSmoke ? Smoke : CleanAir) * (1 + (swing / 5)):F1};dB={41 - (3 * swing):F1}\r\n");
        Node.SendSerial(Encoding.ASCII.GetBytes(line));
        mesh.At(mesh.NowMs + mesh.Scenario.SampleIntervalMs, Start);
    }
}
