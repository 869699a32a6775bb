namespace Ceibo.Ports
{
    /// <summary>
    /// One flat folder of small files. A change is durable when its call returns true; a power cut or
    /// failure during the call may leave any part of it. No member throws.
    /// </summary>
    internal interface IFileStore
    {
        /// <summary>The names of the files, without any path, or null when the folder cannot be read.</summary>
        string[] List();

        /// <summary>The file's size, or −1 when there is no such file.</summary>
        int Length(string name);

        /// <summary>The whole file, or null when it is missing or cannot be read.</summary>
        byte[] Read(string name);

        /// <summary>Creates or replaces a file with the first <paramref name="count"/> bytes.</summary>
        bool Write(string name, byte[] data, int count);

        /// <summary>Adds the first <paramref name="count"/> bytes to a file, creating it if need be.</summary>
        bool Append(string name, byte[] data, int count);

        /// <summary>Returns true when the file is gone, also if it never existed.</summary>
        bool Delete(string name);
    }
}
