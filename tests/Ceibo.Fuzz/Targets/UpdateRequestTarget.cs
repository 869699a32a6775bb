using System.Text;
using Ceibo.Flashing.Images;
using Ceibo.Simulation;
using Ceibo.Simulation.Updates;
using Ceibo.Update.Packages;

namespace Ceibo.Fuzz.Targets;

/// <summary>A series of payloads on <c>request/update</c>, with a line of dashes between them, against a whole gateway.</summary>
internal sealed class UpdateRequestTarget : IFuzzTarget
{
    private const int MaxRequests = 8;

    public string Name => "update-request";

    public string[] Assemblies => ["Ceibo.Core"];

    private static ReadOnlySpan<byte> Separator => "\n----\n"u8;

    public IEnumerable<byte[]> Seeds()
    {
        var package = TruePackage(new SimulatedLoader(GatewayRig.CalmStudy()));
        byte[] Step(string step, int offset, byte[] attachment) =>
            [
                .. Encoding.UTF8.GetBytes($$"""{"step":"{{step}}","package":{{package.Header.Id}},"offset":{{offset}}}"""), 0,
                .. attachment, .. Separator,
            ];
        return
        [
            [
                .. Step("offer", 0, package.Header.Bytes), .. Step("piece", 0, package.Application[..100]),
                .. Step("piece", 100, package.Application[100..]), .. Step("install", 0, []), .. "{}"u8,
            ],
        ];
    }

    public void Run(byte[] input)
    {
        var rig = GatewayRig.CalmStudy().LongRun();
        var loader = new SimulatedLoader(rig);
        var responses = rig.Collect("response/update");
        rig.RunUntil(() => rig.Broker.HasClient);
        var sent = 0;
        foreach (var range in input.AsSpan().Split(Separator))
        {
            if (sent++ < MaxRequests)
            {
                rig.Broker.Send(rig.Prefix + "request/update", input[range]);
            }
        }

        rig.RunSeconds(0.1);
        if (responses.Exists(response => ((string?)response["error"])?.StartsWith("The gateway failed", StringComparison.Ordinal) == true))
        {
            throw new InvalidOperationException("A request threw an exception that was no refusal.");
        }

        if (rig.Files.Length("app-b.trial") >= 0 && !rig.Files.Read("app-b.bin")!.SequenceEqual(TruePackage(loader).Application))
        {
            throw new InvalidOperationException("An application that nobody signed is to be started.");
        }
    }

    private static Package TruePackage(SimulatedLoader loader)
    {
        var application = MadeUpImages.Assembly("Ceibo.Base", "1.1.0.0", []);
        var version = new ReleaseNumber(new Version(1, 1, 0));
        return new Package(PackageHeader.Sign(loader.GatewayName, version, ["mscorlib 1.17.11.0"], application, loader.Key), application);
    }
}
