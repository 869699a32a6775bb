namespace Ceibo.Contracts
{
    /// <summary>Turns a reading's compact record into text, at once or days later from flash.</summary>
    internal interface IReadingFormat
    {
        /// <summary>
        /// The whole publication, or null when the record is not a reading.
        /// <paramref name="head"/> is the payload up to and including the comma after <c>time</c>.
        /// </summary>
        Publication Render(byte[] record, string head);
    }
}
