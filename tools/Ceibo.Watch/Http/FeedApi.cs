using System.Buffers;
using System.Text.Json;
using Ceibo.Watch.Topics;
using Microsoft.AspNetCore.Http;

namespace Ceibo.Watch.Http;

/// <summary>What is new since a page last asked.</summary>
internal sealed class FeedApi(TopicStore store, BrokerFeed feed, string brokerName, bool emulated)
{
    /// <summary>The page polls, because a browser allows six connections to a host and six open tabs would hold them all.</summary>
    public IResult Changes(HttpContext context, string? gateway, Guid? epoch, long? after)
    {
        var visitor = Sessions.VisitorOf(context);
        var body = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(body))
        {
            writer.WriteStartObject();
            writer.WriteString("account", visitor.Name);
            writer.WriteBoolean("mayTest", visitor.Rights >= Rights.RangeTest);
            writer.WriteBoolean("mayOperate", visitor.Rights >= Rights.Operate);
            writer.WriteString("broker", brokerName);
            writer.WriteBoolean("emulated", emulated);
            writer.WriteString("brokerProblem", feed.Problem);
            store.WriteChanges(writer, gateway, epoch ?? Guid.Empty, after ?? 0);
            writer.WriteEndObject();
        }

        return Results.Bytes(body.WrittenMemory, "application/json");
    }
}
