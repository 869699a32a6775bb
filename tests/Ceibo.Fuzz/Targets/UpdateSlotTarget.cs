using Ceibo.Flashing;
using Ceibo.Flashing.Images;
using Ceibo.Simulation.Updates;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.Fuzz.Targets;

/// <summary>A package's application, as the loader takes it apart. The header vouches for whatever the input is.</summary>
internal sealed class UpdateSlotTarget : IFuzzTarget
{
    public string Name => "update-slot";

    public string[] Assemblies => ["Ceibo.Core"];

    public IEnumerable<byte[]> Seeds() =>
        [[.. MadeUpImages.Assembly("Ceibo.Base", "1.0.0.0", []), .. MadeUpImages.Assembly("Ceibo.Core", "1.0.0.0", [], codeBytes: 1)]];

    public void Run(byte[] input)
    {
        if (input.Length == 0)
        {
            return;
        }

        var key = new byte[UpdateKey.Bytes];
        var files = new StagedFiles([]);
        files.AddApplication(new Package(PackageHeader.Sign("hill", new ReleaseNumber(new Version(1, 0, 0)), [], input, key), input), key);
        try
        {
            var assemblies = Launch.Choose(files).TakeAssemblies().Cast<byte[]>();
            if (assemblies.Any(assembly => BitConverter.ToInt32(assembly, Launch.AssemblySizeAt) != assembly.Length))
            {
                throw new InvalidOperationException("The runtime would read past the end of an assembly.");
            }
        }
        catch (ArgumentException error) when (error.Message.Contains("not a series of assemblies", StringComparison.Ordinal))
        {
            // The loader's own refusal. Any other exception is a finding.
        }
    }
}
