namespace Ceibo.Update
{
    internal enum TrialVerdict
    {
        Undecided,
        Passed,
        Failed,
    }
}
