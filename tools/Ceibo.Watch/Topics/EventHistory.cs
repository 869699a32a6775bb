using System.Text.Json.Nodes;

namespace Ceibo.Watch.Topics;

/// <summary>Keeps a topic's latest events in the order in which they happened, however late and often they arrive.</summary>
internal static class EventHistory
{
    public const int Length = 48;

    /// <summary>Returns <paramref name="history"/> itself when the event is a duplicate or too old to be kept.</summary>
    public static Message[] With(Message[] history, Message added)
    {
        var earlier = Array.Find(history, kept => IsSameEvent(kept, added));
        if (earlier is not null && (earlier.Time is not null || added.Time is null))
        {
            return history;
        }

        var others = history.Where(kept => !ReferenceEquals(kept, earlier)).ToList();
        var place = others.FindLastIndex(kept => HappenedBefore(kept, added)) + 1;
        if (place == 0 && others.Count == Length)
        {
            return history;
        }

        others.Insert(place, added);
        return [.. others.TakeLast(Length)];
    }

    /// <summary>
    /// A gateway whose flash was wiped may count from the start again, so boot and seq alone do not tell. An event can be
    /// sent once without its time and again with it.
    /// </summary>
    private static bool IsSameEvent(Message first, Message second) =>
        first.Id == second.Id
        && (first.Time is null || second.Time is null ? JsonNode.DeepEquals(Untimed(first), Untimed(second)) : first.Time == second.Time);

    private static JsonObject Untimed(Message message)
    {
        var fields = JsonNode.Parse(message.Json)!.AsObject();
        fields.Remove("time");
        return fields;
    }

    private static bool HappenedBefore(Message first, Message second) =>
        first.Time is { } firstTime && second.Time is { } secondTime && firstTime != secondTime
            ? firstTime < secondTime
            : Nullable.Compare(first.Id, second.Id) < 0;
}
