using System.Security.Cryptography;
using Ceibo.Json;
using Ceibo.Simulation;
using Ceibo.Simulation.Updates;
using Ceibo.Update.Packages;

namespace Ceibo.Fuzz.Targets;

/// <summary>
/// A package's header, as a gateway admits it. No fuzzer can guess a tag, so each input is also tried with a true one,
/// which reaches the checks behind it.
/// </summary>
internal sealed class UpdateHeaderTarget : IFuzzTarget, ILibraries
{
    private const int TagBytes = 32;

    private readonly byte[] key = [.. Enumerable.Range(1, 32).Select(value => (byte)value)];

    public string Name => "update-header";

    public string[] Assemblies => ["Ceibo.Core"];

    public IEnumerable<byte[]> Seeds() => [MadeUpImages.Release("1.1.0").Pack("hill", key).Header.Bytes];

    public string? VersionOf(string name) =>
        name switch { "mscorlib" => "1.17.11.0", "System.Net" => "1.11.60.0", "Ceibo.Loader" => "1.0.0.0", _ => null };

    public void Run(byte[] input)
    {
        var body = input[..Math.Max(0, input.Length - TagBytes)];
        byte[] signed = [.. body, .. HMACSHA256.HashData(key, body)];
        if (Admit(input) is not null && !input.SequenceEqual(signed))
        {
            throw new InvalidOperationException("A header with a false tag was admitted.");
        }

        if (Admit(signed) is { } header
            && (header.Gateway != "hill" || Version.Parse(header.Version.ToString()) <= new Version(1, 0, 0)
                || header.ApplicationBytes is <= 0 or > PackageHeader.SlotKb * 1024))
        {
            throw new InvalidOperationException("A header was admitted for another gateway, an old version or an impossible size.");
        }
    }

    private PackageHeader? Admit(byte[] header)
    {
        var files = new MemoryFileStore();
        UpdateKey.Write(files, key);
        try
        {
            return new Admission("hill", new ReleaseNumber(new Version(1, 0, 0)), this, files).Check(header);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
