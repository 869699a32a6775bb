using System.Collections;

namespace Ceibo.Ports
{
    /// <summary>The host's JSON library: nanoFramework.Json on the board, System.Text.Json on the desktop.</summary>
    internal interface IJsonParser
    {
        /// <summary>
        /// Parses one object, or returns null when the library refuses it. Values are
        /// <see cref="Hashtable"/>, <see cref="ArrayList"/>, string, bool, null or a boxed number.
        /// </summary>
        Hashtable Parse(string json);
    }
}
