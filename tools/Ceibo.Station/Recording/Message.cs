using System.Buffers;

namespace Ceibo.Station.Recording;

internal enum MessageKind
{
    Reading,
    Alarm,
    Loss,
    RangeTest,
    Link,
    NodeInfo,
    Availability,
    GatewayState,
    Health,
    ActiveAlarms,
}

/// <summary>An arrival whose topic is a gateway's, and whose payload is a JSON object.</summary>
/// <param name="Node">The first address in the topic, or empty.</param>
/// <param name="Peer">The second, for a link.</param>
internal sealed record Message(MessageKind Kind, string Gateway, string Node, string Peer, Payload Body, Arrival Arrival)
{
    private const int LongestGateway = 64;
    private const int LongestPayloadBytes = 256 * 1024;

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEF");

    public long Boot { get; } = Body.Whole("boot") ?? -1;

    public long Seq { get; } = Body.Whole("seq") ?? -1;

    public long? TimeMs { get; } = Body.Time();

    public long TimeOrArrivalMs => TimeMs ?? Arrival.ArrivedMs;

    public bool IsEvent => Kind is MessageKind.Reading or MessageKind.Alarm or MessageKind.Loss or MessageKind.RangeTest;

    /// <summary>Returns null for what the station cannot use. An empty payload, which removes a topic, reads as an empty object.</summary>
    public static Message? Parse(Arrival arrival)
    {
        if (arrival.Topic.Split('/') is not ["ceibo", { Length: > 0 and <= LongestGateway } gateway, .. var path]
            || gateway.Any(char.IsControl)
            || KindOf(path) is not { } kind
            || arrival.Payload.Length > LongestPayloadBytes
            || Payload.Parse(arrival.Payload.Length == 0 ? "{}"u8 : arrival.Payload) is not { } body)
        {
            return null;
        }

        var message = new Message(kind, gateway, path.Length == 3 ? path[1] : "", kind == MessageKind.Link ? path[2] : "", body, arrival);
        return message.IsEvent && (message.Boot < 0 || message.Seq < 0) ? null : message;
    }

    private static MessageKind? KindOf(string[] path) => path switch
    {
        ["nodes", var node, "reading"] when IsAddress(node) => MessageKind.Reading,
        ["nodes", var node, "info"] when IsAddress(node) => MessageKind.NodeInfo,
        ["nodes", var node, "availability"] when IsAddress(node) => MessageKind.Availability,
        ["links", var from, var to] when IsAddress(from) && IsAddress(to) => MessageKind.Link,
        ["alarms"] => MessageKind.Alarm,
        ["alarms", "active"] => MessageKind.ActiveAlarms,
        ["loss"] => MessageKind.Loss,
        ["range-test", "result"] => MessageKind.RangeTest,
        ["state"] => MessageKind.GatewayState,
        ["health"] => MessageKind.Health,
        _ => null,
    };

    private static bool IsAddress(string text) => text.Length == 16 && !text.AsSpan().ContainsAnyExcept(HexDigits);
}
