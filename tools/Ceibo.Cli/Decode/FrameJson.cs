using System.Text.Json.Nodes;
using Ceibo.Json;
using Ceibo.XBee;
using JsonValue = System.Text.Json.Nodes.JsonValue;

namespace Ceibo.Cli.Decode;

/// <summary>Names the fields of a frame. Addresses, clusters, profiles and payloads are hex; other numbers are decimal.</summary>
internal static class FrameJson
{
    private const int FirstReceivedType = 0x80;

    /// <summary>Null when the frame is nothing but a sample or an identification, and that is cut short.</summary>
    public static JsonObject? Of(ApiFrame frame)
    {
        var json = new JsonObject { ["type"] = $"0x{frame.Type:X2}" };
        foreach (var field in FrameLayout.Of(frame.Type)?.Fields ?? [])
        {
            AddField(json, frame, field);
        }

        if (ShowsPayload(frame.Type))
        {
            json["payload"] = Hex.Of(frame.Data, frame.Offset, frame.Count);
        }

        return PayloadJson.Add(json, frame) || json.ContainsKey("payload") ? json : null;
    }

    private static bool ShowsPayload(int type) => type is not (FrameType.SourceRoute or FrameType.ModemStatus or FrameType.TransmitStatus
        or FrameType.IoSample or FrameType.OneWireSensor or FrameType.Identification
        or (>= FrameType.UpdateStatus and <= FrameType.JoinNotice));

    private static void AddField(JsonObject json, ApiFrame frame, FrameField field)
    {
        // In this frame the place of the options is reserved.
        if (field == FrameField.Options && frame.Type == FrameType.ManyToOneHeard)
        {
            return;
        }

        long value = FrameWriter.ValueOf(frame, field);
        json[NameOf(field, frame.Type)] = field == FrameField.Command ? At.Name(frame.Command) : FrameLayout.Width(field) switch
        {
            8 => Hex.Of64(value),
            2 => Hex.Of16((int)value),
            _ => JsonValue.Create(value),
        };
    }

    private static string NameOf(FrameField field, int type)
    {
        string end = type < FirstReceivedType || type == FrameType.TransmitStatus
            ? "dest"
            : type == FrameType.JoinNotice ? "node" : "source";
        return field switch
        {
            FrameField.FrameId => "frame_id",
            FrameField.Address64 => end + "64",
            FrameField.Address16 => end + "16",
            FrameField.SourceEndpoint => "source_endpoint",
            FrameField.DestinationEndpoint => "dest_endpoint",
            _ => field.ToString().ToLowerInvariant(),
        };
    }
}
