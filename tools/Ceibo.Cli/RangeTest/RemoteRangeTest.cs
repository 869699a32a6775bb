using System.Diagnostics;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Desktop.Requests;

namespace Ceibo.Cli.RangeTest;

/// <summary>
/// One range test, run by a gateway and followed from here. The topics are shared with the button and
/// with other clients, so only messages that carry this test's number and node are believed.
/// </summary>
internal sealed class RemoteRangeTest(GatewayClient gateway, JsonObject request)
{
    // Ctrl+C leaves the process ten seconds in all.
    private static readonly TimeSpan CancelLimit = TimeSpan.FromSeconds(4);
    private static readonly RangeTestConfig Defaults = new();

    private readonly SortedDictionary<int, double> rssiByPacket = [];
    private readonly Queue<GatewayMessage> aheadOfResponse = new();
    private string transaction = "";
    private RangeTestReport? started;
    private long? boot;
    private bool offline;
    private bool hasProgressed;

    /// <summary>The RSSI of each packet whose progress message arrived.</summary>
    public IReadOnlyList<double> SamplesDbm => [.. rssiByPacket.Values];

    private TimeSpan LongestPacket =>
        TimeSpan.FromMilliseconds(
            ((int?)request["interval_ms"] ?? Defaults.IntervalMs) + (long)((int?)request["timeout_ms"] ?? Defaults.TimeoutMs));

    /// <summary>Returns the result. Cancelling stops the test on the gateway too, and returns what it had measured.</summary>
    public async Task<RangeTestReport> RunAsync(Action<RangeTestReport> onProgress, CancellationToken cancellation)
    {
        await gateway.FollowAsync("health", cancellation);
        await gateway.FollowAsync("range-test/+", cancellation);
        transaction = await gateway.RequestAsync("range-test", request);
        try
        {
            await AwaitStartAsync(gateway.Patience.Answer, cancellation);
            return await AwaitResultAsync(onProgress, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return await CancelAsync(onProgress);
        }
    }

    private async Task<RangeTestReport> CancelAsync(Action<RangeTestReport> onProgress)
    {
        // Until the gateway has accepted this test, the one that is running may be somebody else's.
        await AwaitStartAsync(CancelLimit, CancellationToken.None);
        await gateway.RequestAsync("range-test", new JsonObject { ["cancel"] = true });
        using var deadline = new CancellationTokenSource(CancelLimit);
        try
        {
            return await AwaitResultAsync(onProgress, deadline.Token);
        }
        catch (OperationCanceledException error)
        {
            throw new FailureException(
                $"Cancelled, but the gateway '{gateway.Name}' has not confirmed it. The test may run to its end.", error);
        }
    }

    private async Task AwaitStartAsync(TimeSpan limit, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (started is null)
        {
            var message = await NextAsync(limit - waited.Elapsed, cancellation) ?? throw gateway.NoAnswer(limit, offline);
            if (message.Topic.StartsWith("range-test/", StringComparison.Ordinal))
            {
                aheadOfResponse.Enqueue(message);
            }
            else if (message.Topic == "response/range-test" && message.Text("transaction") == transaction)
            {
                started = message.Text("status") == "ok" && message.Payload.TryGetProperty("data", out var data)
                    ? RangeTestReport.From(data)
                    : throw new FailureException(
                        $"The gateway '{gateway.Name}' refused the test: {message.Text("error") ?? "it gave no reason."}");
            }
        }
    }

    private async Task<RangeTestReport> AwaitResultAsync(Action<RangeTestReport> onProgress, CancellationToken cancellation)
    {
        var latest = started!;
        var quiet = Stopwatch.StartNew();
        onProgress(latest);
        while (true)
        {
            // A test goes on while the uplink is down and its result comes afterwards, so an offline gateway is waited for.
            var limit = (LongestPacket * (started!.Count - latest.Sent)) + gateway.Patience.Result;
            var message = aheadOfResponse.TryDequeue(out var early) ? early : await NextAsync(limit - quiet.Elapsed, cancellation);
            if (message is null)
            {
                throw new FailureException(
                    $"The gateway '{gateway.Name}' {(offline ? "went offline" : "fell silent")} after {latest.Sent} of {started.Count} "
                        + "packets. "
                    + "If it finishes the test, the result will appear on range-test/result.");
            }

            if (!IsAboutThisTest(message))
            {
                continue;
            }

            latest = RangeTestReport.From(message.Payload);
            if (message.Topic == "range-test/result")
            {
                return latest;
            }

            if (latest.RssiDbm is { } rssiDbm)
            {
                rssiByPacket[latest.Sent] = rssiDbm;
            }

            hasProgressed = true;
            quiet.Restart();
            onProgress(latest);
        }
    }

    // The outbox may still be delivering results from before a restart, whose numbers can repeat.
    private bool IsAboutThisTest(GatewayMessage message) =>
        message.Topic is "range-test/progress" or "range-test/result"
        && message.Whole("test") == started!.Test
        && message.Text("node") == started.Node
        && !(message.Whole("boot") < boot);

    private async Task<GatewayMessage?> NextAsync(TimeSpan limit, CancellationToken cancellation)
    {
        GatewayMessage? message;
        do
        {
            message = limit > TimeSpan.Zero ? await gateway.NextAsync(limit, cancellation) : null;
        }
        while (message is not null && message.Gateway != gateway.Name);

        if (message?.Topic == "state")
        {
            offline = message.Text("state") != "online";
        }
        else if (message?.Topic == "health" && message.Whole("boot") is { } currentBoot)
        {
            // Just after a start the retained health can still be that of the boot before.
            if (hasProgressed && boot is not null && currentBoot != boot)
            {
                throw new FailureException($"The gateway '{gateway.Name}' restarted during the test. Run it again.");
            }

            boot = currentBoot;
        }

        return message;
    }
}
