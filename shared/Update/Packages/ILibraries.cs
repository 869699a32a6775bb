namespace Ceibo.Update.Packages
{
    /// <summary>The assemblies that were flashed with the loader, and that no update can change.</summary>
    internal interface ILibraries
    {
        /// <summary>The version in four parts, or null when the board has no such assembly.</summary>
        string VersionOf(string name);
    }
}
