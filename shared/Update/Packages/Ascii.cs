using System.Text;

namespace Ceibo.Update.Packages
{
    /// <summary>Reads text from bytes that may be anything, which nanoCLR's own decoder must not be given.</summary>
    internal static class Ascii
    {
        /// <summary>Null unless the range holds only printable ASCII and line feeds.</summary>
        public static string Read(byte[] bytes, int offset, int count)
        {
            for (int at = offset; at < offset + count; at++)
            {
                if ((bytes[at] < ' ' && bytes[at] != '\n') || bytes[at] > '~')
                {
                    return null;
                }
            }

            return count == 0 ? "" : Encoding.UTF8.GetString(bytes, offset, count);
        }
    }
}
