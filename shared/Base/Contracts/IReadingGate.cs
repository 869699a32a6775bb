namespace Ceibo.Contracts
{
    /// <summary>Says which readings to keep when more come than the gateway can send.</summary>
    internal interface IReadingGate
    {
        /// <summary>
        /// Asked once for each reading, before its record is built. False means that the reading has been counted as shed.
        /// <paramref name="turn"/> is a number that the caller keeps for each node, from 0.
        /// </summary>
        bool Admits(ref int turn);
    }
}
