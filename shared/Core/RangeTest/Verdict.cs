namespace Ceibo.RangeTest
{
    internal enum Verdict
    {
        /// <summary>No packet was sent.</summary>
        None,
        Pass,
        Marginal,
        Fail,
    }
}
