using System.Security.Cryptography;
using Ceibo.Common;
using Ceibo.Update.Packages;

namespace Ceibo.Flashing;

/// <summary>The gateways' update keys on this computer: a file for each, of 64 hex digits, that only its owner can read.</summary>
internal sealed class KeyFolder(string? folder)
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    // Not beside the config, which is often kept in a repository.
    private readonly string folder = folder ?? Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify), "ceibo", "keys");

    public string PathOf(string gateway) => Path.Combine(folder, gateway + ".key");

    /// <exception cref="InputException">There is no such key, or the file holds none.</exception>
    public byte[] Read(string gateway)
    {
        var path = PathOf(gateway);
        if (!File.Exists(path))
        {
            throw new InputException(
                $"There is no update key for '{gateway}' at {path}. Copy it from the computer that flashed the gateway, or name its "
                    + "folder with --keys. If the gateway was renamed, rename the file too.");
        }

        // The message never quotes the file.
        var digits = TextFile.Read(path).Trim();
        return digits.Length == 2 * UpdateKey.Bytes && digits.All(char.IsAsciiHexDigit)
            ? Convert.FromHexString(digits)
            : throw new InputException($"{path} is not an update key, which is {2 * UpdateKey.Bytes} hex digits. Restore it from a copy.");
    }

    /// <summary>A gateway that is flashed again keeps its key, so that the copies of it stay valid.</summary>
    public byte[] ReadOrCreate(string gateway)
    {
        if (!File.Exists(PathOf(gateway)))
        {
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = OwnerOnly;
            }

            Directory.CreateDirectory(folder);
            using var writer = new StreamWriter(PathOf(gateway), options);
            writer.WriteLine(Convert.ToHexStringLower(RandomNumberGenerator.GetBytes(UpdateKey.Bytes)));
        }

        return Read(gateway);
    }
}
