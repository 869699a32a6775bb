using System.Text;
using Ceibo.Emulator;
using Ceibo.Outbox;
using Ceibo.Simulation;
using Ceibo.Storage;

namespace Ceibo.Fuzz.Targets;

/// <summary>
/// One file on the flash of a gateway that starts: its name, a line feed, and its content. The checksums are made right, so
/// that the readers behind them are reached. No content may keep the gateway from running.
/// </summary>
internal sealed class StoredFilesTarget : IFuzzTarget
{
    public string Name => "stored-files";

    public string[] Assemblies => ["Ceibo.Core"];

    public IEnumerable<byte[]> Seeds()
    {
        var rig = NewRig().RunMinutes(45);
        rig.Broker.GoDown();
        rig.Mesh.Node(Scenarios.R1).Pins.SetMillivolts(analogPin: 0, 1150);
        rig.Mesh.Node(Scenarios.R2).SendSerial("T=21.5\n"u8.ToArray());
        rig.PressButton();
        rig.RunSeconds(70).Stop();
        return rig.Files.List().Select(name => (byte[])[.. Encoding.UTF8.GetBytes(name + "\n"), .. rig.Files.Read(name)!]);
    }

    public void Run(byte[] input)
    {
        var nameEnd = Array.IndexOf(input, (byte)'\n');
        if (nameEnd <= 0)
        {
            return;
        }

        var name = Encoding.UTF8.GetString(input, 0, nameEnd);
        var content = input[(nameEnd + 1)..];
        for (var at = 0; content.Length - at >= Crc32.Bytes;)
        {
            var isRecord = name.EndsWith(".log", StringComparison.Ordinal);
            var size = Math.Min(
                content.Length - at, isRecord ? StoredEvent.Overhead + BitConverter.ToUInt16(content, at + 2) : int.MaxValue);
            Crc32.Seal(content, at, size - Crc32.Bytes);
            at += size;
        }

        var rig = NewRig();
        rig.Files.Write(name, content, content.Length);
        rig.RunSeconds(5).Stop();
    }

    private static GatewayRig NewRig() =>
        new GatewayRig(Scenarios.Study(), options: MeshOptions.Calm()) { PollIntervalMs = 250 }.Configure("""
            { "monitor": { "probe_interval_s": 10 }, "rules": [ { "name": "fire", "sensor": "temperature", "above": 55 } ] }
            """);
}
