using Ceibo.XBee;

namespace Ceibo.Radio
{
    /// <summary>Gets the first look at the bytes from the radio, and may take the frames that it can deal with undecoded.</summary>
    internal interface IFrameShortcut
    {
        /// <summary>Takes a few frames from the reader's head, and returns how many.</summary>
        int Take(FrameReader reader, long nowMs);
    }
}
