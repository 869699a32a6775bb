using System.Text.Json.Nodes;

namespace Ceibo.Station.Notify.Channels;

/// <summary>A way to reach people.</summary>
internal interface IChannel
{
    /// <summary>Its key in the notify file.</summary>
    string Kind { get; }

    /// <summary>How many alarms of one urgency it tells singly in a minute. More go into a digest.</summary>
    int SinglesPerMinute => 10;

    /// <summary>The pause that the service wants between two messages.</summary>
    TimeSpan Spacing => TimeSpan.Zero;

    /// <summary>Never throws for a failure of the service, and never puts a secret in the outcome.</summary>
    Task<Outcome> SendAsync(Notice notice, CancellationToken cancellation);
}

/// <summary>A message in each of the forms that channels need.</summary>
/// <param name="Key">The same for every attempt at this message, so that a receiver can drop a second copy.</param>
/// <param name="Text">Makes sense alone, and starts with the subject.</param>
/// <param name="Fields">What a webhook is sent.</param>
internal sealed record Notice(string Key, string Subject, string Text, JsonObject Fields);

/// <param name="Problem">Why the message was not sent, or what needs attention although it was.</param>
/// <param name="RetryAfter">How long the service asked to be left alone.</param>
internal sealed record Outcome(bool Sent, string? Problem = null, TimeSpan? RetryAfter = null)
{
    public static readonly Outcome Success = new(Sent: true);

    public static Outcome Failure(string problem, TimeSpan? retryAfter = null) => new(Sent: false, problem, retryAfter);
}
