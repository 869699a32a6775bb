using System.Text.Json;
using System.Text.Json.Serialization;
using Ceibo.Common;

namespace Ceibo.Cli.RangeTest;

/// <summary>A range test as the gateway tells it: when it starts, after each packet, and at the end. See docs/mqtt.md.</summary>
internal sealed record RangeTestReport
{
    private static readonly JsonSerializerOptions Options = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public long Test { get; init; }

    public string? Node { get; init; }

    public string? Name { get; init; }

    public int Count { get; init; }

    public int Sent { get; init; }

    public int Received { get; init; }

    public int TxErrors { get; init; }

    public int Lost { get; init; }

    public double? SuccessPercent { get; init; }

    /// <summary>Of the one packet, in a progress message.</summary>
    public double? RssiDbm { get; init; }

    public bool Cancelled { get; init; }

    public RssiSummary? LocalRssi { get; init; }

    public RssiSummary? RemoteRssi { get; init; }

    public RoundTrip? RoundTripMs { get; init; }

    public int? Hops { get; init; }

    public double? DistanceM { get; init; }

    public double? ExpectedDbm { get; init; }

    public double? DeviationDb { get; init; }

    public double? ErrorPercent { get; init; }

    public string? Verdict { get; init; }

    public string? Message { get; init; }

    /// <summary>The payload as it was sent.</summary>
    [JsonIgnore]
    public string Json { get; init; } = "";

    public static RangeTestReport From(JsonElement payload)
    {
        try
        {
            return (payload.Deserialize<RangeTestReport>(Options) ?? throw new JsonException()) with { Json = payload.GetRawText() };
        }
        catch (JsonException error)
        {
            throw new FailureException(
                $"The gateway sent a range-test message that this version of ceibo cannot read, at {error.Path ?? "$"}.", error);
        }
    }
}

internal sealed record RssiSummary(int Samples, double? MeanDbm, double? MinDbm, double? MaxDbm, double? SigmaDb);

internal sealed record RoundTrip(double? Mean, double? Min, double? Max);
