using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Ceibo.TestSupport;

/// <summary>
/// A newcomer has only the .NET SDK, so a missing program skips a test. In CI it fails the test, so that nothing is skipped unseen.
/// </summary>
internal static class MissingProgram
{
    public static Exception Outcome(string reason)
    {
        var inCi = string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase);
        return inCi ? new AssertFailedException(reason) : new AssertInconclusiveException(reason);
    }
}
