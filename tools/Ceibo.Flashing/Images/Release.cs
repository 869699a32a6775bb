using Ceibo.Common;
using Ceibo.Update.Packages;

namespace Ceibo.Flashing.Images;

/// <summary>
/// A version of Ceibo for boards with the loader. Its one file holds what is flashed by cable, which is the libraries and the loader,
/// and what goes in a slot.
/// </summary>
internal sealed class Release
{
    public const string FileName = "Ceibo.Updatable.bin";
    public const string DefaultPath = "firmware/bin/Release/" + FileName;
    public const string LoaderName = "Ceibo.Loader";

    private const string EntryName = "Ceibo.Updatable";

    // The assembly whose version health gives.
    private const string VersionedName = "Ceibo.Base";

    private readonly byte[] application;

    /// <exception cref="InputException">The image is not one for the loader.</exception>
    public Release(ApplicationImage image)
    {
        if (image.Find(LoaderName) is null || image.Find(EntryName) is not { } entry || image.Find(VersionedName) is not { } versioned)
        {
            throw new InputException($"{image.Path} is the single image, which goes on by cable only. Give the {FileName} built with it.");
        }

        Version = new ReleaseNumber(versioned.Version);
        Flashed = [.. image.Assemblies.Where(assembly => !IsUpdatable(assembly))];
        List<PeAssembly> ordered = [];
        HashSet<string> seen = [];
        AddAfterItsReferences(entry);
        application = PeAssembly.Join(ordered);
        if (application.Length > PackageHeader.SlotKb * 1024)
        {
            throw new InputException($"{image.Path} has {application.Length / 1024} KB for a slot, which holds {PackageHeader.SlotKb}.");
        }

        // The runtime resolves an assembly's references as it loads it.
        void AddAfterItsReferences(PeAssembly assembly)
        {
            if (IsUpdatable(assembly) && seen.Add(assembly.Name))
            {
                Array.ForEach(assembly.References, name => AddAfterItsReferences(image.Find(name)!));
                ordered.Add(assembly);
            }
        }
    }

    public ReleaseNumber Version { get; }

    /// <summary>The libraries and the loader. An assembly that is flashed would win over one of its name in a slot.</summary>
    public IReadOnlyList<PeAssembly> Flashed { get; }

    public static Release Load(string path) => new(ApplicationImage.Load(path));

    /// <summary>The release that was built with a single image, or null when there is none beside it.</summary>
    public static Release? FindBeside(ApplicationImage single)
    {
        var path = Path.Combine(Path.GetDirectoryName(single.Path) ?? "", FileName);
        var image = File.Exists(path) ? ApplicationImage.Load(path) : null;

        // Or the board would silently get other code than the image that was asked for.
        return image is null ? null
            : single.Assemblies.All(assembly => image.Find(assembly.Name)?.Bytes.SequenceEqual(assembly.Bytes) == true) ? new Release(image)
            : throw new InputException($"{path} and {single.Path} are from different builds. Build both again, or add --layout single.");
    }

    public Package Pack(string gateway, byte[] key)
    {
        string[] libraries = [.. Flashed.Select(assembly => $"{assembly.Name} {assembly.Version}")];
        return new Package(PackageHeader.Sign(gateway, Version, libraries, application, key), application);
    }

    private static bool IsUpdatable(PeAssembly assembly) =>
        assembly.Name.StartsWith("Ceibo.", StringComparison.Ordinal) && assembly.Name != LoaderName;
}
