using Ceibo.Common;

namespace Ceibo.Flashing.Images;

/// <summary>
/// The .bin that a nanoFramework build makes of a program and its libraries. nanoff would write any file at all, and the runtime
/// passes over an assembly that it cannot use without a word.
/// </summary>
internal sealed record ApplicationImage(string Path, IReadOnlyList<PeAssembly> Assemblies)
{
    public const string DefaultPath = "firmware/bin/Release/Ceibo.Firmware.bin";
    public const string FirmwareName = "Ceibo.Firmware";

    private const string HowToGet =
        "In Ceibo's repository, run: dotnet build firmware/Image.proj. Or with the nanoFramework build tools: nuget restore "
        + "firmware/packages.config -PackagesDirectory packages && msbuild firmware/Ceibo.Firmware.nfproj -p:Configuration=Release. "
        + "Or pass the firmware workflow's artifact with --image.";

    /// <summary>The image for boards without the loader.</summary>
    /// <exception cref="InputException">The file cannot be flashed.</exception>
    public static ApplicationImage LoadSingle(string path)
    {
        var image = Load(path);
        return image.Find(Release.LoaderName) is null
            ? image
            : throw new InputException($"{path} is the release for the loader. Give the {FirmwareName}.bin that was built with it.");
    }

    /// <exception cref="InputException">The file is no whole image of Ceibo.</exception>
    public static ApplicationImage Load(string path) => File.Exists(path)
        ? Parse(path, File.ReadAllBytes(path))
        : throw new InputException($"There is no application image at {path}. {HowToGet}", new FileNotFoundException(null, path));

    /// <exception cref="InputException">The bytes are no whole image of Ceibo.</exception>
    public static ApplicationImage Parse(string path, ReadOnlySpan<byte> bytes)
    {
        if (bytes.IndexOf("NFMRK2"u8) >= 0)
        {
            throw new InputException(
                $"{path} holds an assembly for nanoFramework v2 (NFMRK2), which the v1 runtime does not load. "
                    + $"It was built with preview tools or packages. {HowToGet}");
        }

        List<PeAssembly> assemblies = [];
        for (var at = 0; at < bytes.Length; at += (assemblies[^1].Bytes.Length + 3) & ~3)
        {
            assemblies.Add(PeAssembly.Read(bytes[at..]) ?? throw new InputException(at == 0
                ? $"{path} is not a Ceibo application image. If it is a ZIP archive, unpack it. {HowToGet}"
                : $"{path} is damaged or cut short after the assembly {assemblies[^1].Name}. Build or download it again."));
        }

        var image = new ApplicationImage(path, assemblies);
        var missing = assemblies.SelectMany(assembly => assembly.References).Prepend(FirmwareName)
            .FirstOrDefault(name => image.Find(name) is null);
        return missing is null
            ? image
            : throw new InputException($"{path} is not a Ceibo application image: it lacks {missing}. {HowToGet}");
    }

    public PeAssembly? Find(string name) => Assemblies.FirstOrDefault(assembly => assembly.Name == name);
}
