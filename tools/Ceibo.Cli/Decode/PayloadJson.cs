using System.Text;
using System.Text.Json.Nodes;
using Ceibo.Json;
using Ceibo.Network;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo.Cli.Decode;

/// <summary>Spells out the payloads that the radios themselves define: samples, node records, routes and tables.</summary>
internal static class PayloadJson
{
    private const int DeviceTypeBytes = 4;
    private const int OneWireReadings = 4;

    /// <summary>Returns false when the payload is shorter than its kind requires.</summary>
    public static bool Add(JsonObject json, ApiFrame frame)
    {
        bool answered = frame.Type is FrameType.CommandResponse or FrameType.RemoteResponse && frame.HasValue;
        if (frame.DigiCluster == Zigbee.IoSampleCluster || (answered && frame.Command == At.Sample))
        {
            return AddSample(json, frame);
        }

        if (frame.DigiCluster == Zigbee.IdentificationCluster || (answered && frame.Command == At.Discover))
        {
            return AddNodeRecord(json, frame, answered ? "node_status" : "source_event");
        }

        var data = frame.Data;
        int at = frame.Offset;
        if (answered && frame.Command == At.Rssi && RssiSampler.Dbm(frame) is not 0 and var rssiDbm)
        {
            json["rssi_dbm"] = rssiDbm;
        }
        else if (frame.Type is FrameType.RouteRecord or FrameType.SourceRoute)
        {
            json["hops"] = new JsonArray([.. Routes.Read(frame, null).Select(hop => (JsonNode)Hex.Of16(hop))]);
        }
        else if (frame.DigiCluster == Zigbee.OneWireCluster && frame.Count >= FrameLayout.OneWirePayloadBytes)
        {
            json["sensors"] = data[at];
            json["sensor_values"] = new JsonArray(
                [.. Enumerable.Range(0, OneWireReadings).Select(i => (JsonNode)Bytes.Big16(data, at + 1 + (2 * i)))]);
            json["temperature_raw"] = Bytes.Big16(data, at + 1 + (2 * OneWireReadings));
        }
        else if (frame.Type == FrameType.UpdateStatus)
        {
            json["message_type"] = data[at];
            json["block"] = data[at + 1];
            json["target64"] = Hex.Of64(Bytes.Big64(data, at + 2));
        }
        else
        {
            ZdoJson.Add(json, frame);
        }

        return true;
    }

    private static bool AddSample(JsonObject json, ApiFrame frame)
    {
        var sample = new IoSample();
        if (!sample.Parse(frame.Data, frame.Offset, frame.Count))
        {
            return false;
        }

        json["digital"] = Pins("DIO", sample.DigitalMask, IoSample.DigitalPins, pin => (sample.DigitalLevels & (1 << pin)) != 0);
        json["analog"] = Pins("AD", sample.AnalogMask, IoSample.SupplyChannel, pin => sample.Analog[pin]);
        if (sample.HasSupply)
        {
            json["supply_raw"] = sample.Analog[IoSample.SupplyChannel];
        }

        return true;
    }

    private static JsonObject Pins(string prefix, int mask, int count, Func<int, JsonNode?> valueOf)
    {
        return new JsonObject(
            Enumerable.Range(0, count)
                .Where(pin => (mask & (1 << pin)) != 0)
                .Select(pin => KeyValuePair.Create(prefix + pin, valueOf(pin))));
    }

    private static bool AddNodeRecord(JsonObject json, ApiFrame frame, string eventName)
    {
        if (NodeRecord.Parse(frame) is not { } record)
        {
            return false;
        }

        json["node16"] = Hex.Of16(record.Address16);
        json["node64"] = Hex.Of64(record.Address64);
        json["node_id"] = Encoding.UTF8.GetString(frame.Data, record.NameOffset, record.NameCount);
        json["parent16"] = Hex.Of16(record.Parent16);
        json["device_type"] = record.DeviceType;
        json[eventName] = record.Event;
        json["node_profile"] = Hex.Of16(record.Profile);
        json["manufacturer"] = Hex.Of16(record.Manufacturer);

        int end = frame.Offset + frame.Count;
        int optionalBytes = end - record.OptionalOffset;
        if (optionalBytes >= DeviceTypeBytes)
        {
            json["dd"] = Hex.Of(frame.Data, record.OptionalOffset, DeviceTypeBytes);
        }

        if (optionalBytes is 1 or DeviceTypeBytes + 1)
        {
            json["rssi_dbm"] = -frame.Data[end - 1];
        }

        return true;
    }
}
