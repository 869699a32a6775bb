using System.Text.Json;

namespace Ceibo.Flashing.Updates;

/// <summary>A message on <c>response/update</c>.</summary>
internal sealed record UpdateResponse(string? Transaction, string? Error, UpdateResponse.Status? Data)
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web);

    /// <summary>Null for anything else, such as the answer to another program's request.</summary>
    public static UpdateResponse? Parse(byte[] payload)
    {
        try
        {
            return JsonSerializer.Deserialize<UpdateResponse>(payload, Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    internal sealed record Status(
        string? Version, string? State, string? Target, string? Message, int? Package, int Received, string? Wait);
}
