using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Flashing.Images;
using Ceibo.Update;

namespace Ceibo.Flashing.Updates;

/// <summary>
/// The sender's side of one update, from the offer to the end of the trial. It has no clock and no connection of its own. One request is
/// under way at a time, each answer says where the gateway stands, and after any silence it asks again, so nothing else is needed to
/// resume.
/// </summary>
/// <param name="runId">Differs between runs, since a gateway answers a transaction that it has seen from memory.</param>
/// <param name="patienceMs">How long to go on without progress once the gateway has answered.</param>
internal sealed class Transfer(Package package, bool force, string runId, long patienceMs)
{
    public const int FirstAnswerMs = 45_000;

    private const int AnswerMs = 15_000;

    // A gateway takes two requests a second, and others may want some of those.
    private const int PaceMs = 650;
    private const int WatchIntervalMs = 3000;
    private const int MaxErrors = 3;

    private readonly string version = package.Header.Version.ToString();
    private Step next = Step.Ask;
    private Step sent;
    private int requests;
    private int received;
    private int errors;
    private bool isUnderWay;
    private bool isAwaitingAnswer;
    private long dueMs;
    private long? giveUpMs;
    private TransferProgress? lastAnswered;

    private enum Step
    {
        Ask,
        Offer,
        Piece,
        Install,
    }

    public TransferProgress Progress { get; private set; } = new("asking for its version", 0);

    /// <summary>Null until the update is over.</summary>
    public TransferOutcome? Outcome { get; private set; }

    private string Transaction => $"{runId}-{requests}";

    /// <summary>The payload for <c>request/update</c> if one is due, or else null.</summary>
    public byte[]? TakeRequest(long nowMs)
    {
        giveUpMs ??= nowMs + FirstAnswerMs;
        if (Outcome is null && nowMs >= giveUpMs)
        {
            Outcome = new(false, lastAnswered is null
                ? "It did not answer. Check that it is online, and that the broker lets this user send requests."
                : $"It made no progress for {patienceMs / 60_000.0:0.#} min while {Progress.Activity}. Run the command again to go on.");
        }

        if (Outcome is not null || nowMs < dueMs)
        {
            return null;
        }

        if (isAwaitingAnswer && lastAnswered is not null)
        {
            Progress = lastAnswered with { Activity = $"{lastAnswered.Activity} (no answer)" };
        }

        (sent, next, dueMs, isAwaitingAnswer) = (next, Step.Ask, nowMs + AnswerMs, true);
        requests++;
        return Compose(sent);
    }

    public void Receive(byte[] payload, long nowMs)
    {
        if (Outcome is not null || UpdateResponse.Parse(payload) is not { } response || response.Transaction != Transaction)
        {
            return;
        }

        isAwaitingAnswer = false;
        if (response.Data is { } status)
        {
            Follow(status);
            giveUpMs = Progress == lastAnswered ? giveUpMs : nowMs + patienceMs;
            lastAnswered = Progress;
        }
        else
        {
            Refused(response.Error ?? "It gave no reason.");
        }

        dueMs = nowMs + (next == Step.Ask ? WatchIntervalMs : PaceMs);
    }

    private byte[] Compose(Step step)
    {
        var request = new JsonObject { ["transaction"] = Transaction, ["force"] = force };
        byte[]? attachment = step == Step.Offer ? package.Header.Bytes : null;
        if (step != Step.Ask)
        {
            request["step"] = step.ToString().ToLowerInvariant();
            request["package"] = package.Header.Id;
        }

        if (step == Step.Piece)
        {
            request["offset"] = received;
            attachment = package.Application[received..Math.Min(package.Application.Length, received + UpdateRequest.MaxPieceBytes)];
        }

        var json = Encoding.UTF8.GetBytes(request.ToJsonString());
        return attachment is null ? json : [.. json, 0, .. attachment];
    }

    private void Follow(UpdateResponse.Status status)
    {
        var isChanging = status.State is UpdateState.Restarting or UpdateState.Trial;
        if (isChanging && status.Target != version)
        {
            Outcome = new(false, $"It is trying version {status.Target}. Wait until that is kept or undone.");
        }
        else if (isChanging)
        {
            isUnderWay = true;
            Progress = new(status.State == UpdateState.Trial ? $"trying {version}, which takes a few minutes" : "restarting", 100);
        }
        else if (status.Version == version)
        {
            Outcome = new(true, isUnderWay ? $"It runs {version}, which has passed its trial." : $"It already runs {version}.");
        }
        else if (status.State == UpdateState.RolledBack && isUnderWay)
        {
            Outcome = new(false, status.Message ?? $"It went back to {status.Version}.");
        }
        else if (status.State != UpdateState.Receiving || status.Package != package.Header.Id)
        {
            next = Step.Offer;
        }
        else
        {
            isUnderWay = true;
            received = Math.Clamp(status.Received, 0, package.Application.Length);
            next = status.Wait is not null ? Step.Ask : received < package.Application.Length ? Step.Piece : Step.Install;
            Progress = new(
                status.Wait is null ? $"receiving {version}" : $"waiting, because {status.Wait}",
                Download.PercentOf(received, package.Header));
        }
    }

    // A piece that was not stored, or an application that was damaged on the flash, may do better next time. A refused offer will not.
    private void Refused(string error)
    {
        if (error.StartsWith("Unknown request", StringComparison.Ordinal))
        {
            Outcome = new(false, "It cannot be updated over MQTT, because it does not run under the loader. Install the release by cable.");
        }
        else if (!error.StartsWith("Too many requests", StringComparison.Ordinal) && (sent == Step.Offer || ++errors == MaxErrors))
        {
            Outcome = new(false, $"It refused the update. {error}");
        }
    }
}
