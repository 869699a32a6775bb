using System.Text.RegularExpressions;

namespace Ceibo.Watch.Topics;

/// <summary>A topic that the page shows. A broker is shared, so anything else under <c>ceibo/</c> is turned away here.</summary>
/// <param name="Path">What follows <c>ceibo/&lt;gateway&gt;/</c>.</param>
internal sealed partial record Topic(string Gateway, string Path, TopicKind Kind)
{
    /// <summary>The paths to subscribe to, most urgent first, since a broker may cut a long run of retained messages short.</summary>
    public static readonly IReadOnlyList<string> Filters =
    [
        "state", "alarms/active", "health", "nodes/+/info", "nodes/+/availability", "links/+/+",
        "nodes/+/reading", "alarms", "loss", "range-test/progress", "range-test/result", SettingsResponse.Path,
    ];

    public static Topic? Parse(string topic)
    {
        var match = Pattern().Match(topic);
        if (!match.Success)
        {
            return null;
        }

        var kind = match.Groups["summary"].Success ? TopicKind.Summary
            : match.Groups["history"].Success ? TopicKind.History
            : TopicKind.Detail;
        return new Topic(match.Groups["gateway"].Value, match.Groups["path"].Value, kind);
    }

    [GeneratedRegex("""
        \A ceibo / (?<gateway> [^/+\#\p{Cc}]{1,64} ) / (?<path>
            (?<summary> state | health | alarms/active )
          | (?<history> nodes/[0-9A-F]{16}/reading | range-test/result | alarms | loss )
          | nodes/[0-9A-F]{16}/(info|availability|settings)
          | links/[0-9A-F]{16}/[0-9A-F]{16}
          | range-test/progress
        ) \z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
