using System.Text;
using System.Text.Json;
using Ceibo.Config;
using Ceibo.Sensors;
using Ceibo.Topology;

namespace Ceibo.Fuzz.Targets;

/// <summary>
/// Any serial data, cut into packets of the size that its first byte gives, must make the same valid readings as when whole.
/// </summary>
internal sealed class SerialFieldsTarget : IFuzzTarget
{
    private const string Config = """
        {"gateway":"g","broker":{"host":"h"},"nodes":[{"address":"0013A20000000001"}],
         "sensors":[{"field":"T","unit":"°C"},{"field":"PM2.5","scale":-1000,"offset":1e6},{"field":"ñ","decimals":0,"unit":"°"}]}
        """;

    private GatewayConfig? config;

    public string Name => "serial-fields";

    public string[] Assemblies => ["Ceibo.Core"];

    public IEnumerable<byte[]> Seeds() =>
        new[] { "\u0003T=21.5;PM2.5=80\r\n", "\u0007T:22,5°C, ñ: +1e3\n\0\0", "@{\"T\": -3.25, \"ñ\": \"7\"}\nready\n" }
            .Select(Encoding.UTF8.GetBytes);

    public void Run(byte[] input)
    {
        if (input.Length > 1 && !Readings(input[1..], input[0] + 1).SequenceEqual(Readings(input[1..], input.Length)))
        {
            throw new InvalidOperationException("The readings depend on where the packets end.");
        }
    }

    private List<string> Readings(byte[] data, int packetBytes)
    {
        config ??= ConfigReader.Read(Encoding.UTF8.GetBytes(Config));
        var nodes = new NodeTable(config);
        var format = new ReadingFormat(config, nodes);
        var state = new NodeSensors(new SensorPlan(config.Sensors, 1200, [], 0, null, null));
        var lines = new LineJoiner();
        List<string> payloads = [];
        foreach (byte[] packet in data.Chunk(packetBytes))
        {
            for (int at = 0; lines.Next(nodes[0], state, packet, ref at, packet.Length, 0) is { } record;)
            {
                payloads.Add(format.Render(record, "{").Payload);
                using var reading = JsonDocument.Parse(payloads[^1]);
                if (reading.RootElement.GetProperty("values").EnumerateObject().Any(value => value.Value.ValueKind != JsonValueKind.Number))
                {
                    throw new InvalidOperationException($"A value is no number: {payloads[^1]}");
                }
            }
        }

        return payloads;
    }
}
