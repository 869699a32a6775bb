using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Ceibo.Station.Notify.Channels;

/// <summary>Sends through the Bot API's <c>sendMessage</c>. It sets no <c>parse_mode</c>, so a name is never read as markup.</summary>
internal sealed partial class TelegramChannel(Uri api, string token, string chat) : IChannel
{
    private const int LongestText = 4096;
    private const int LongestAnswerBytes = 256 * 1024;

    private volatile string? movedTo;

    public string Kind => "telegram";

    /// <summary>A bot may send 20 messages a minute to a group. A storm's singles and digests leave room in that for a fire.</summary>
    public int SinglesPerMinute => 4;

    public TimeSpan Spacing => TimeSpan.FromSeconds(1);

    public static TelegramChannel Read(Settings settings)
    {
        settings.Allow("token", "token_file", "chat_id", "api_url");
        var token = settings.Secret("token") ?? throw settings.Missing("token");
        var chat = settings.TextOrDigits("chat_id") ?? throw settings.Missing("chat_id");
        if (!ChatForm().IsMatch(chat))
        {
            throw settings.Error("chat_id", "must be the chat's number, such as -1001234567890, or a channel's @name.");
        }

        return TokenForm().IsMatch(token)
            ? new TelegramChannel(settings.WebAddress("api_url", settings.Text("api_url") ?? "https://api.telegram.org"), token, chat)
            : throw settings.Error("token", "must be the token that BotFather gave: digits, a colon and letters.");
    }

    public async Task<Outcome> SendAsync(Notice notice, CancellationToken cancellation)
    {
        var target = movedTo;
        var outcome = await PostAsync(notice, target ?? chat, cancellation);

        // A group gets a new number when it becomes a supergroup, which Telegram may do unasked.
        outcome = movedTo == target ? outcome : await PostAsync(notice, movedTo!, cancellation);
        return outcome.Sent && movedTo is not null
            ? outcome with { Problem = $"The group has moved. Set its chat_id to {movedTo}." }
            : outcome;
    }

    [GeneratedRegex(@"\A[0-9]+:[A-Za-z0-9_-]+\z")]
    private static partial Regex TokenForm();

    [GeneratedRegex(@"\A(-?[0-9]+|@[A-Za-z0-9_]+)\z")]
    private static partial Regex ChatForm();

    private Task<Outcome> PostAsync(Notice notice, string target, CancellationToken cancellation)
    {
        var body = new JsonObject
        {
            ["chat_id"] = target,
            ["text"] = Payload.Storable(notice.Text, LongestText),
            ["link_preview_options"] = new JsonObject { ["is_disabled"] = true },
        };
        return JsonPost.SendAsync(new Uri($"{api.AbsoluteUri.TrimEnd('/')}/bot{token}/sendMessage"), body, [], JudgeAsync, cancellation);
    }

    private async Task<Outcome> JudgeAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        await response.Content.LoadIntoBufferAsync(LongestAnswerBytes, cancellation);
        var answer = Payload.Parse(await response.Content.ReadAsByteArrayAsync(cancellation));
        if (answer?.Flag("ok") == true)
        {
            return Outcome.Success;
        }

        var parameters = answer?.Child("parameters");
        if (parameters?.Whole("migrate_to_chat_id") is { } moved)
        {
            movedTo = $"{moved}";
        }

        var status = (int)response.StatusCode;
        var description = answer?.Text("description")?.Replace(token, "", StringComparison.Ordinal)
            ?? "something that is not the Bot API's";
        var advice = status switch
        {
            401 or 404 => " Check the token.",
            400 or 403 => " Check chat_id, and that the bot is a member of the chat.",
            _ => "",
        };
        return Outcome.Failure(
            $"Telegram answered {status}, {description}.{advice}",
            parameters?.Whole("retry_after") is > 0 and < int.MaxValue and { } seconds ? TimeSpan.FromSeconds(seconds) : null);
    }
}
