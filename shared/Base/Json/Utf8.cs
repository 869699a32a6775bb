using System.Text;

namespace Ceibo.Json
{
    /// <summary>Converts and validates UTF-8, in native calls where it can.</summary>
    internal static class Utf8
    {
        // Decoding takes four times the text's size for a moment, so long text goes in pieces.
        private const int PieceBytes = 1024;
        private const int LongestSequence = 4;
        private const char Replacement = '\uFFFD';

        // nanoFramework makes a new one each time that it is asked.
        private static Encoding Codec;

        public static void FillTables() => Codec = Encoding.UTF8;

        public static byte[] Encode(string text) => Codec.GetBytes(text);

        /// <summary>On nanoCLR the text ends at a zero byte. <paramref name="count"/> is not 0.</summary>
        public static string Decode(byte[] bytes, int at, int count) => new string(Codec.GetChars(bytes, at, count));

        /// <summary>Well-formed text of any length.</summary>
        public static string DecodeLong(byte[] bytes, int at, int end)
        {
            string[] pieces = new string[((end - at) / (PieceBytes - LongestSequence)) + 1];
            for (int i = 0; at < end; i++)
            {
                int next = EndOfPiece(bytes, at, end);
                pieces[i] = Decode(bytes, at, next - at);
                at = next;
            }

            return string.Concat(pieces);
        }

        public static bool IsWellFormed(byte[] bytes, int at, int end)
        {
            while (at < end)
            {
                // The decoder replaces what is ill-formed, so a piece that comes through it whole needs no closer look.
                int next = EndOfPiece(bytes, at, end);
                string piece = Decode(bytes, at, next - at);
                at = piece.IndexOf(Replacement) < 0 && Encode(piece).Length == next - at ? next : at;
                while (at < next)
                {
                    int length = SequenceLength(bytes, at, end);
                    if (length == 0)
                    {
                        return false;
                    }

                    at += length;
                }
            }

            return true;
        }

        /// <summary>The length of the well-formed sequence at this position, or 0 when there is none.</summary>
        public static int SequenceLength(byte[] bytes, int at, int end)
        {
            int lead = bytes[at];
            if (lead < 0x80)
            {
                return 1;
            }

            int length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
            if (length == 0 || at + length > end)
            {
                return 0;
            }

            // The second byte's range rules out overlong forms, surrogates and codes beyond U+10FFFF.
            int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
            int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
            for (int i = 1; i < length; i++)
            {
                if (bytes[at + i] < lowest || bytes[at + i] > highest)
                {
                    return 0;
                }

                lowest = 0x80;
                highest = 0xBF;
            }

            return length;
        }

        // A piece ends between two characters.
        private static int EndOfPiece(byte[] bytes, int at, int end)
        {
            int next = at + PieceBytes;
            while (next < end && (bytes[next] & 0xC0) == 0x80 && next > at + PieceBytes - LongestSequence)
            {
                next--;
            }

            return next < end ? next : end;
        }
    }
}
