using System;

namespace Ceibo.Json
{
    /// <summary>A config or request that its author has to correct. The message names the key and the fix, one fault to a line.</summary>
    internal sealed class BadInputException : Exception
    {
        public BadInputException(string message)
            : base(message)
        {
        }
    }
}
