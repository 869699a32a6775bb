namespace Ceibo.Desktop.Requests;

/// <summary>How long to wait for a gateway.</summary>
/// <param name="State">For the first retained state.</param>
/// <param name="MoreStates">For that of another gateway: MQTT does not mark the end of the retained messages.</param>
/// <param name="Answer">For the response to a request.</param>
/// <param name="Result">For a result, beyond the time that the remaining packets can take.</param>
internal sealed record Patience(TimeSpan State, TimeSpan MoreStates, TimeSpan Answer, TimeSpan Result)
{
    /// <summary>For an answer that needs the whole config to be checked, which takes a board time in proportion to its size.</summary>
    public static readonly TimeSpan ConfigChange = TimeSpan.FromMinutes(2);

    public static readonly Patience Default = new(
        TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(15), TimeSpan.FromSeconds(60));
}
