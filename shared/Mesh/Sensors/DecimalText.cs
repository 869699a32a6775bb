namespace Ceibo.Sensors
{
    /// <summary>
    /// Writes fixed-point numbers digit by digit, which on nanoCLR is quicker than any <c>ToString</c> and needs no culture.
    /// </summary>
    internal sealed class DecimalText
    {
        // A sign, 19 digits and a point.
        private const int Longest = 21;

        private readonly char[] _text = new char[Longest];

        /// <summary><paramref name="steps"/> ÷ <paramref name="stepsPerUnit"/>, which is a power of ten, with all its decimals.</summary>
        public string Of(long steps, int stepsPerUnit)
        {
            char[] text = _text;
            int at = Longest;
            long rest = steps < 0 ? -steps : steps;
            do
            {
                text[--at] = (char)('0' + (int)(rest % 10));
                rest /= 10;
                stepsPerUnit /= 10;
                if (stepsPerUnit == 1)
                {
                    text[--at] = '.';
                }
            }
            while (rest != 0 || stepsPerUnit != 0);

            if (steps < 0)
            {
                text[--at] = '-';
            }

            return new string(text, at, Longest - at);
        }
    }
}
