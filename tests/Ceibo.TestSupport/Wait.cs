using System.Diagnostics;

namespace Ceibo.TestSupport;

/// <summary>Real processes take as long as the machine lets them, so tests wait for conditions and never for a fixed time.</summary>
internal static class Wait
{
    public static readonly TimeSpan DefaultLimit = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    public static async Task UntilAsync(Func<bool> condition, Func<string> describe, TimeSpan? limit = null)
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            if (waited.Elapsed > (limit ?? DefaultLimit))
            {
                throw new TimeoutException($"Waited {waited.Elapsed.TotalSeconds:F0} s for {describe()}");
            }

            await Task.Delay(PollInterval);
        }
    }
}
