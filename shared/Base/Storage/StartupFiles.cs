using Ceibo.Ports;

namespace Ceibo.Storage
{
    /// <summary>
    /// A start looks for dozens of files that are not there, several times each, and one look costs a board ten milliseconds.
    /// Until <see cref="EndStartup"/>, a name that the flash did not list is taken as absent without asking again.
    /// </summary>
    internal sealed class StartupFiles : IFileStore
    {
        private readonly IFileStore _files;

        // Every name between two slashes, which one native call can search; or null to ask the flash.
        private string _names;

        public StartupFiles(IFileStore files)
        {
            _files = files;

            // Failing flash may end a listing early without saying so, so it takes two that agree.
            string names = Join(files.List());
            _names = names == Join(files.List()) ? names : null;
        }

        /// <summary>Call it before other threads use the files. From now on they may also come by cable.</summary>
        public void EndStartup() => _names = null;

        public string[] List() => _files.List();

        public int Length(string name) => IsAbsent(name) ? -1 : _files.Length(name);

        public byte[] Read(string name) => IsAbsent(name) ? null : _files.Read(name);

        public bool Write(string name, byte[] data, int count) => _files.Write(Note(name), data, count);

        public bool Append(string name, byte[] data, int count) => _files.Append(Note(name), data, count);

        public bool Delete(string name) => _files.Delete(name);

        private static string Join(string[] names)
        {
            if (names == null || names.Length == 0)
            {
                return null;
            }

            string[] parts = new string[names.Length];
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i] = names[i] + "/";
            }

            return "/" + string.Concat(parts);
        }

        private bool IsAbsent(string name) => _names is string names && names.IndexOf("/" + name + "/") < 0;

        private string Note(string name)
        {
            if (IsAbsent(name))
            {
                _names += name + "/";
            }

            return name;
        }
    }
}
