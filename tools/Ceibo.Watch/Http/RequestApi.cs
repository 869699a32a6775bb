using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Common;
using Ceibo.Desktop.Mqtt;
using Ceibo.Desktop.Requests;
using Ceibo.Watch.Topics;
using Microsoft.AspNetCore.Http;

namespace Ceibo.Watch.Http;

/// <summary>
/// Passes the page's requests to a gateway. Each is built afresh from the fields listed here, so that the page can send nothing
/// else with the station's broker account: no config, no restart and no update.
/// </summary>
internal sealed class RequestApi(BrokerAddress broker, TopicStore store)
{
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(10);

    /// <summary>These ask a node before they answer, which the gateway gives 30 seconds.</summary>
    private static readonly TimeSpan RadioLimit = TimeSpan.FromSeconds(40);

    private static readonly Dictionary<string, (TimeSpan Limit, string[] Fields)> Allowed = new()
    {
        ["node-settings"] = (RadioLimit, ["node", "set", "cancel"]),
        ["remove-node"] = (RadioLimit, ["node", "leave"]),
        ["replace-node"] = (AnswerLimit, ["node", "with"]),
        ["edit-node"] = (AnswerLimit, ["node", "name", "lat", "lon"]),
        ["reset-baseline"] = (AnswerLimit, ["node"]),
        ["permit-join"] = (AnswerLimit, ["time"]),
        ["disarm"] = (AnswerLimit, ["rule", "for_s", "nodes"]),
    };

    public async Task<IResult> RangeTestAsync(RangeTestOrder order, CancellationToken cancellation)
    {
        if (!order.Cancel && order.Node is null)
        {
            return Answers.Error(StatusCodes.Status400BadRequest, "Choose a node to test.");
        }

        var request = order.Cancel ? new JsonObject { ["cancel"] = true } : new JsonObject { ["node"] = order.Node };
        if (!order.Cancel && order.Count is { } count)
        {
            request["count"] = count;
        }

        return await AskAsync(order.Gateway, "range-test", request, AnswerLimit, data => data, cancellation);
    }

    public async Task<IResult> RequestAsync(string name, Order order, CancellationToken cancellation)
    {
        if (!Allowed.TryGetValue(name, out var allowed) || order.Fields is null || order.Fields.Keys.Except(allowed.Fields).Any())
        {
            return Answers.Error(StatusCodes.Status400BadRequest, "The page does not send that request.");
        }

        var request = JsonSerializer.SerializeToNode(order.Fields)!.AsObject();
        return await AskAsync(order.Gateway, name, request, allowed.Limit, data => data, cancellation);
    }

    /// <summary>Reads the gateway's config, and passes on its rules alone.</summary>
    public Task<IResult> RulesAsync(Order order, CancellationToken cancellation) => AskAsync(
        order.Gateway, "config", [], AnswerLimit, data => new { rules = JsonObject.Create(data)?["config"]?["rules"] }, cancellation);

    private async Task<IResult> AskAsync(
        string? gateway, string name, JsonObject request, TimeSpan limit, Func<JsonElement, object> pick, CancellationToken cancellation)
    {
        if (gateway is null || !store.Knows(gateway))
        {
            return Answers.Error(StatusCodes.Status404NotFound, "The broker has no such gateway.", "no-gateway");
        }

        Stopwatch? asked = null;
        try
        {
            await using var client = await GatewayClient.ConnectAsync(broker, gateway, Patience.Default, cancellation);
            asked = Stopwatch.StartNew();
            return Answers.Ok(pick(await client.AskAsync(name, request, limit, cancellation)));
        }
        catch (FailureException error)
        {
            var code = asked is null ? "unreachable" : asked.Elapsed > limit * 0.9 ? "no-answer" : "refused";
            return Answers.Error(StatusCodes.Status502BadGateway, error.Message, code);
        }
    }

    internal sealed record RangeTestOrder(string? Gateway, string? Node, int? Count, bool Cancel);

    internal sealed record Order(string? Gateway, Dictionary<string, JsonElement>? Fields);
}
