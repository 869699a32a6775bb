using System;
using System.IO;
using Ceibo.Ports;

namespace Ceibo.Firmware
{
    /// <summary>
    /// Files on the internal flash. Flush commits nothing there and only closing does, so each call
    /// opens and closes its file, and reports success only once the close has returned.
    /// </summary>
    internal sealed class FlashFiles : IFileStore
    {
        private const string Root = "I:\\";

        public string[] List()
        {
            try
            {
                string[] names = Directory.GetFiles(Root);
                for (int i = 0; i < names.Length; i++)
                {
                    // Path.GetFileName would take 700 instructions for each of hundreds of files.
                    names[i] = names[i].Substring(names[i].LastIndexOf('\\') + 1);
                }

                return names;
            }
            catch (Exception)
            {
                return null;
            }
        }

        public int Length(string name)
        {
            try
            {
                using FileStream file = OpenExisting(name);
                return file == null ? -1 : (int)file.Length;
            }
            catch (Exception)
            {
                return -1;
            }
        }

        public byte[] Read(string name)
        {
            try
            {
                using FileStream file = OpenExisting(name);
                return file == null ? null : ReadWhole(file);
            }
            catch (Exception)
            {
                return null;
            }
        }

        public bool Write(string name, byte[] data, int count) => Store(name, FileMode.Create, data, count);

        public bool Append(string name, byte[] data, int count) => Store(name, FileMode.Append, data, count);

        public bool Delete(string name)
        {
            try
            {
                File.Delete(Root + name);
                return true;
            }
            catch (Exception)
            {
                return false;
            }
        }

        private static FileStream OpenExisting(string name)
        {
            // Asking first is cheaper than the exception, which the runtime also prints to the console.
            return File.Exists(Root + name) ? new FileStream(Root + name, FileMode.Open, FileAccess.Read) : null;
        }

        // File.ReadAllBytes never returns if the file yields less than its length.
        private static byte[] ReadWhole(FileStream file)
        {
            var bytes = new byte[(int)file.Length];
            for (int filled = 0; filled < bytes.Length;)
            {
                int count = file.Read(bytes, filled, bytes.Length - filled);
                if (count <= 0)
                {
                    return null;
                }

                filled += count;
            }

            return bytes;
        }

        private static bool Store(string name, FileMode mode, byte[] data, int count)
        {
            try
            {
                using var file = new FileStream(Root + name, mode, FileAccess.Write);
                long expected = file.Length + count;
                file.Write(data, 0, count);

                // The runtime ignores a failure to empty its write buffer, so only the length shows that the flash is full.
                return file.Length == expected;
            }
            catch (Exception)
            {
                return false;
            }
        }
    }
}
