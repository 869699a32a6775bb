using System;
using Ceibo.Ports;

namespace Ceibo.Storage
{
    /// <summary>
    /// Repeats the calls that are safe to repeat, so that a passing fault is not taken for damage, and counts the faults.
    /// </summary>
    internal sealed class RetryingFiles : IFileStore
    {
        public int Errors;

        private const int Attempts = 3;

        private readonly IFileStore _files;
        private string[] _expected;
        private string _missed;

        public RetryingFiles(IFileStore files)
        {
            _files = files;
        }

        /// <summary>Begins to watch for reads that fail although a listing has shown the file.</summary>
        public void Expect(string[] names)
        {
            _expected = names;
            _missed = null;
        }

        /// <summary>Ends the watch. Returns the first expected file that was asked for and could not be read, or null.</summary>
        public string EndExpecting()
        {
            _expected = null;
            return _missed;
        }

        public string[] List()
        {
            for (int i = 0; i < Attempts; i++)
            {
                string[] names = _files.List();
                if (Note(names != null))
                {
                    return names;
                }
            }

            return null;
        }

        public int Length(string name) => _files.Length(name);

        public byte[] Read(string name)
        {
            for (int i = 0; i < Attempts; i++)
            {
                byte[] bytes = _files.Read(name);
                if (bytes != null)
                {
                    return bytes;
                }

                // A file that is simply not there is no fault.
                Note(_files.Length(name) < 0);
            }

            _missed ??= _expected != null && Array.IndexOf(_expected, name) >= 0 ? name : null;
            return null;
        }

        public bool Write(string name, byte[] data, int count) =>
            Note(_files.Write(name, data, count)) || Note(_files.Write(name, data, count));

        /// <summary>Tried once, because a failure may have left part of the data.</summary>
        public bool Append(string name, byte[] data, int count) => Note(_files.Append(name, data, count));

        public bool Delete(string name) => Note(_files.Delete(name)) || Note(_files.Delete(name));

        private bool Note(bool succeeded)
        {
            if (!succeeded)
            {
                Errors++;
            }

            return succeeded;
        }
    }
}
