namespace Ceibo.Station.Storage;

/// <summary>The values of <c>events.kind</c>.</summary>
internal static class EventKind
{
    public const string Alarm = "alarm";
    public const string Loss = "loss";
    public const string RangeTest = "range_test";
}
