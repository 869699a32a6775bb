namespace Ceibo.Json
{
    /// <summary>Words a fault in JSON's syntax by its line and column, as an editor shows them.</summary>
    internal static class SyntaxFault
    {
        public static BadInputException At(byte[] text, int at, string what)
        {
            int line = 1;
            int column = 1;
            for (int i = 0; i < at; i++)
            {
                if (text[i] == '\n' || (text[i] == '\r' && (i + 1 == text.Length || text[i + 1] != '\n')))
                {
                    line++;
                    column = 1;
                }
                else if ((text[i] & 0xC0) != 0x80)
                {
                    column++;
                }
            }

            return new BadInputException("Line " + line.ToString() + ", column " + column.ToString() + ": " + what + ".");
        }

        /// <summary>The likely mistake behind an unexpected byte, which is negative at the end of the text.</summary>
        public static string HintFor(int found)
        {
            return found < 0 ? ", but the text ends here"
                : found == '/' || found == '#' ? "; JSON has no comments"
                : found >= '0' && found <= '9' ? "; decimals take a point, not a comma"
                : found >= 0x80 ? "; retype any curly quote or special space here"
                : "";
        }
    }
}
