namespace Ceibo.Json
{
    /// <summary>Helps with a word that is not one of those allowed.</summary>
    internal static class Spelling
    {
        private const int LongestShownBytes = 48;

        /// <summary>A user's word, quoted, cut short and free of control characters, for a message.</summary>
        public static string Show(string word)
        {
            byte[] bytes = Utf8.Encode(word);
            return bytes.Length > LongestShownBytes ? JsonText.Quote(bytes, 0, LongestShownBytes) + "..." : JsonText.Quote(word);
        }

        /// <summary>A sentence that offers the nearest of the choices, or lists them all.</summary>
        public static string Suggest(string word, string[] choices) => Offer(Nearest(word, choices), choices);

        /// <summary>As <see cref="Suggest"/>, given what <see cref="Nearest"/> has found.</summary>
        public static string Offer(string nearest, string[] choices)
        {
            string all = "";
            for (int i = 0; nearest == null && i < choices.Length; i++)
            {
                all += (i == 0 ? "" : ", ") + choices[i];
            }

            return nearest != null ? "Did you mean " + Show(nearest) + "?" : all == "" ? "Remove it." : "Use one of: " + all + ".";
        }

        /// <summary>The choice that the word is a slip away from, or null.</summary>
        public static string Nearest(string word, string[] choices)
        {
            byte[] typed = Utf8.Encode(word.ToLower());
            string nearest = null;
            int fewestEdits = typed.Length < 5 ? 2 : 3;
            for (int i = 0; typed.Length <= LongestShownBytes && i < choices.Length; i++)
            {
                int edits = Edits(typed, Utf8.Encode(choices[i].ToLower()));
                if (edits < fewestEdits)
                {
                    fewestEdits = edits;
                    nearest = choices[i];
                }
            }

            return nearest;
        }

        /// <summary>Levenshtein distance, except that a swap of neighbours, or a missing or added ending, is one edit.</summary>
        private static int Edits(byte[] typed, byte[] choice)
        {
            // What is three letters too long is too far already, and a board takes a second over a long word's table.
            int rows = Least(typed.Length, choice.Length + 3);
            int width = choice.Length + 1;
            int[] cost = new int[(rows + 1) * width];
            for (int i = 0; i <= rows; i++)
            {
                for (int j = 0; j < width; j++)
                {
                    int cell = (i * width) + j;
                    if (i == 0 || j == 0)
                    {
                        cost[cell] = i + j;
                        continue;
                    }

                    bool swapped = i > 1 && j > 1 && typed[i - 1] == choice[j - 2] && typed[i - 2] == choice[j - 1];
                    int replaced = cost[cell - width - 1] + (typed[i - 1] == choice[j - 1] ? 0 : 1);
                    cost[cell] = Least(
                        Least(cost[cell - 1], cost[cell - width]) + 1, swapped ? cost[cell - (2 * width) - 2] + 1 : replaced);
                }
            }

            int shared = Least(typed.Length, choice.Length);
            int edits = cost[cost.Length - 1];
            return shared >= 3 && cost[(shared * width) + shared] == 0 ? Least(edits, 1) : edits;
        }

        private static int Least(int a, int b) => a < b ? a : b;
    }
}
