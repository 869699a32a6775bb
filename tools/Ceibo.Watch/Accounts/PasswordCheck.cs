using System.Net;
using System.Threading.RateLimiting;

namespace Ceibo.Watch.Accounts;

/// <summary>Checks a name and a password, and limits how often either one address or one name may get it wrong.</summary>
internal sealed class PasswordCheck(AccountFile file) : IDisposable
{
    public const int FailuresByAddress = 5;
    public const int FailuresByName = 20;

    private const int MaxWaiting = 16;

    /// <summary>Stands in for a name that has no account, so that the time taken does not tell which names have one.</summary>
    private static readonly Lazy<Account> Nobody = new(() => Account.Create("nobody", Role.Viewer, $"{Guid.NewGuid()}"));

    private readonly PartitionedRateLimiter<string> byAddress = Limit(FailuresByAddress, TimeSpan.FromMinutes(1));
    private readonly PartitionedRateLimiter<string> byName = Limit(FailuresByName, TimeSpan.FromMinutes(15));

    /// <summary>One at a time, so that attempts made together cannot all pass before any is counted, or take every core.</summary>
    private readonly ConcurrencyLimiter turns = new(new ConcurrencyLimiterOptions { PermitLimit = 1, QueueLimit = MaxWaiting });

    /// <returns>No account when the password is wrong, or was not looked at because of a limit.</returns>
    public async Task<(Account? Account, bool Limited)> TryAsync(
        string name, string password, IPAddress? address, CancellationToken cancellation)
    {
        var (addressKey, nameKey) = ($"{address}", string.Concat(name.Trim().ToUpperInvariant().Take(Account.MaxNameLength)));
        using var turn = await turns.AcquireAsync(1, cancellation);
        if (!turn.IsAcquired || !Take(byAddress, addressKey, 0) || !Take(byName, nameKey, 0))
        {
            return (null, Limited: true);
        }

        var account = file.Find(name);
        if ((account ?? Nobody.Value).Accepts(password))
        {
            return (account, Limited: false);
        }

        Take(byAddress, addressKey, 1);
        Take(byName, nameKey, 1);
        return (null, Limited: false);
    }

    public void Dispose()
    {
        byAddress.Dispose();
        byName.Dispose();
        turns.Dispose();
    }

    private static PartitionedRateLimiter<string> Limit(int failures, TimeSpan window) =>
        PartitionedRateLimiter.Create<string, string>(key =>
            RateLimitPartition.GetFixedWindowLimiter(key, _ => new() { PermitLimit = failures, Window = window }));

    /// <summary>Taking none only asks whether any are left.</summary>
    private static bool Take(PartitionedRateLimiter<string> limiter, string key, int permits)
    {
        using var lease = limiter.AttemptAcquire(key, permits);
        return lease.IsAcquired;
    }
}
