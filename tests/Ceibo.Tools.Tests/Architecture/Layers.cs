namespace Ceibo.Tools.Tests.Architecture;

/// <summary>
/// The layers, lowest first. A folder may use those in earlier lines and no others, not even one beside it.
/// docs/architecture.md shows the same order.
/// </summary>
internal static class Layers
{
    /// <summary>
    /// The folders of the gateway's logic, each line after the folder of its assembly. A full stop is that folder itself.
    /// </summary>
    public static readonly string[] Shared =
    [
        "Base: Ports Propagation",
        "Base: Json Storage",
        "Base: Contracts Supervision",
        "Base: Config Outbox Requests",
        "Base: Alarms Board",
        "Base: Uplink",
        "Base: Delivery",
        "Mesh: XBee",
        "Mesh: Radio",
        "Mesh: Topology",
        "Mesh: Network Sensors",
        "Mesh: Topics",
        "Core: Monitoring RangeTest HomeAssistant",
        "Core: Diagnosis Panel",
        "Core: .",
    ];

    /// <summary>The libraries of the command. All may use the gateway's logic.</summary>
    public static readonly string[] Tools =
    [
        "Common",
        "Desktop Terrain",
        "Flashing RadioSetup Station Survey",
        "Planning Watch",
        "Emulator",
        "Cli",
    ];
}
