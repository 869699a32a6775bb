namespace Ceibo.Station;

internal static class Resource
{
    /// <summary>The text of a file that is built into this assembly.</summary>
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Resource).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
