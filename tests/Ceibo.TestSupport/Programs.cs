namespace Ceibo.TestSupport;

/// <summary>Finds the programs that tests and benchmarks need beyond the .NET SDK.</summary>
internal static class Programs
{
    // Debian and Homebrew install Mosquitto outside an ordinary user's path.
    private static readonly string[] SystemFolders = ["/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin"];

    /// <summary>The full path of the first of these programs that is installed.</summary>
    public static string Require(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(SystemFolders);
        var suffix = OperatingSystem.IsWindows() ? ".exe" : "";
        var path = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name + suffix))).FirstOrDefault(File.Exists);
        return path ?? throw MissingProgram.Outcome($"This needs {string.Join(" or ", names)}, which is not installed.");
    }
}
