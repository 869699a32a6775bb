namespace Ceibo.Ports
{
    /// <summary>The bytes to and from the coordinator. No member blocks or throws.</summary>
    internal interface ISerialLine
    {
        /// <summary>False before <see cref="Open"/>, and again once the device has gone away.</summary>
        bool IsOpen { get; }

        /// <summary>Opens the line at 8N1, or changes the speed of an open one. Returns null, or the reason it cannot.</summary>
        string Open(int baud);

        /// <summary>Takes up to <paramref name="count"/> bytes that have already arrived, and returns how many.</summary>
        int Read(byte[] buffer, int offset, int count);

        /// <summary>Sends the first <paramref name="count"/> bytes. The caller reuses the buffer.</summary>
        void Write(byte[] buffer, int count);
    }
}
