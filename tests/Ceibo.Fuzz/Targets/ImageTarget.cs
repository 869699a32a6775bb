using Ceibo.Common;
using Ceibo.Flashing.Images;
using Ceibo.Simulation.Updates;
using Ceibo.Update.Loading;

namespace Ceibo.Fuzz.Targets;

/// <summary>
/// An image as <c>ceibo flash</c> and <c>ceibo update</c> read it, with its checksums made right so that the rest is reached.
/// </summary>
internal sealed class ImageTarget : IFuzzTarget
{
    public string Name => "image";

    public string[] Assemblies => ["Ceibo.Flashing"];

    public IEnumerable<byte[]> Seeds() =>
    [
        [
            .. ((string[])["Ceibo.Base", "Ceibo.Firmware", "Ceibo.Loader", "Ceibo.Updatable", "mscorlib"])
                .SelectMany(name => MadeUpImages.Assembly(name, "1.0.0.0", ["mscorlib", "Ceibo.Base"], codeBytes: 4)),
        ],
    ];

    public void Run(byte[] input)
    {
        for (var at = 0; input.Length - at >= Launch.AssemblyHeaderBytes;)
        {
            var size = Math.Clamp(BitConverter.ToInt32(input, at + Launch.AssemblySizeAt), Launch.AssemblyHeaderBytes, input.Length - at);
            PeAssembly.Seal(input[at..(at + size)]).CopyTo(input, at);
            at += (size + 3) & ~3;
        }

        try
        {
            new Release(ApplicationImage.Parse("fuzz.bin", input)).Pack("hill", new byte[32]);
        }
        catch (InputException)
        {
            // This is how a bad image is refused.
        }
    }
}
