using System.CommandLine;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Json;
using Ceibo.Radio;

namespace Ceibo.Cli.Check;

/// <summary>Finds a config's faults at the desk, with the reader that the board runs.</summary>
internal sealed class CheckCommand : ICliCommand
{
    private const int PlainMqttPort = 1883;
    private const int FullScaleCount = 1023;

    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "The config, in JSON." };
        var command = new Command("check", "Validates a config exactly as the device will.") { file };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(file)));
        return command;
    }

    private static int Run(string path)
    {
        var loaded = CheckedConfig.Load(path);
        var config = loaded.Config;
        foreach (var warning in Warnings(config.Broker, Path.GetDirectoryName(Path.GetFullPath(path))!)
            .Concat(UnreachableThresholds(config)))
        {
            Console.Error.WriteLine($"ceibo: warning: {warning}");
        }

        if (TextEncoding.IsCodePage(loaded.Bytes))
        {
            Console.Error.WriteLine(
                "ceibo: warning: The file is not in UTF-8, so its accents are read as Western European (Windows-1252). Save it as UTF-8.");
        }

        var broker = config.Broker;
        Console.WriteLine($"{path} is valid.");
        Console.WriteLine($"  Topics  ceibo/{config.Name}/");
        Console.WriteLine($"  Broker  {broker.Host}, port {broker.Port}, {(broker.Tls ? "with" : "without")} TLS");
        Console.WriteLine($"  Radio   {config.Radio.Baud} baud, API mode {config.Radio.ApiMode}");
        Console.WriteLine(
            $"  Nodes   {config.Nodes.Length} with an address, {config.Nodes.Count(node => node.Position is not null)} of them with a "
                + "position");
        Console.WriteLine($"  Sensors {config.Nodes.Sum(node => config.SensorsOf(node).Length)}");
        Console.WriteLine($"  Links   {config.Links.Length} measured");
        Console.WriteLine(
            $"  Rules   {(config.Rules.Length == 0 ? "none" : string.Join(", ", config.Rules.Select(rule => rule.Name).Distinct()))}");
        return ExitCode.Success;
    }

    private static IEnumerable<string> Warnings(BrokerConfig broker, string folder)
    {
        if (broker is { Tls: true, Port: PlainMqttPort })
        {
            yield return "TLS is on, but port 1883 is usually plain TCP. Set broker.port to 8883, or broker.tls to false.";
        }

        if (broker is { Tls: false, Password: not null })
        {
            yield return "broker.tls is false, so the password crosses the network unencrypted.";
        }

        foreach (var name in new[] { broker.CaFile, broker.CertFile, broker.KeyFile }.OfType<string>())
        {
            if (!File.Exists(Path.Combine(folder, name)))
            {
                yield return $"{name} is not beside the config. The gateway cannot connect without it.";
            }
        }
    }

    // Only a warning, because an XBee 3 may be set to a wider range than the config knows of.
    private static IEnumerable<string> UnreachableThresholds(GatewayConfig config)
    {
        var warnings =
            from rule in config.Rules
            from node in config.Nodes.Append(new NodeConfig { Address = config.FindNode(rule.Node) is null ? rule.Node : 0 })
            where rule.AppliesTo(node.Address, config.SensorsOf(node))
            from condition in rule.Conditions
            let sensor = condition.InputAmong(config.SensorsOf(node))
            where sensor.Channel < SensorConfig.SupplyChannel
            let fullScaleMv = node.AdcFullScaleMv > 0 ? node.AdcFullScaleMv : RadioFamily.S2.AdcFullScaleMv
            let ends = new[] { 0, FullScaleCount }.Select(count => (double)sensor.Steps(count, fullScaleMv) / sensor.StepsPerUnit)
            where condition.Kind == ConditionKind.Above
                ? condition.Threshold >= ends.Max()
                : condition.Kind == ConditionKind.Below && condition.Threshold <= ends.Min()
            select $"The rule {rule.Name} cannot fire: on a {fullScaleMv} mV input, {sensor.Name} reads only from {ends.Min()} to "
                + $"{ends.Max()}. "
                + "Change the threshold, or add a divider.";
        return warnings.Distinct();
    }
}
