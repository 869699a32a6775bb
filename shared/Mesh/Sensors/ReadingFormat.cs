using System;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>Turns a <see cref="ReadingRecord"/> into its topic and payload. Every sample passes here, so it spends few calls.</summary>
    internal sealed class ReadingFormat : IReadingFormat
    {
        private readonly GatewayConfig _config;
        private readonly NodeTable _nodes;
        private SampleShape _shape = new SampleShape(null, 0);

        public ReadingFormat(GatewayConfig config, NodeTable nodes)
        {
            _config = config;
            _nodes = nodes;
        }

        public Publication Render(byte[] record, string head)
        {
            if (record.Length < ReadingRecord.BodyAt)
            {
                return null;
            }

            // A node that is not in the config may not have been heard since its reading was stored.
            long address = BitConverter.ToInt64(record, 0);
            Node node = _nodes.Find(address);
            string hex = node == null ? Hex.Of64(address) : node.Hex;
            int format = record[ReadingRecord.FormatAt];
            string body = format == ReadingRecord.SampleFormat ? Values(record, _config.SensorsOf(node?.Config))
                : format == ReadingRecord.DataFormat ? Data(record)
                : null;
            return body == null ? null : new Publication("nodes/" + hex + "/reading", head + "\"node\":\"" + hex + body);
        }

        /// <summary>The units of a node's sensors by name, as a JSON object; null when none has one.</summary>
        public string UnitsJson(Node node)
        {
            string units = "";
            foreach (SensorConfig sensor in _config.SensorsOf(node.Config))
            {
                units = sensor.Unit == null ? units : JsonText.Append(units, sensor.Key + JsonText.Quote(sensor.Unit));
            }

            return units == "" || node == _nodes.Coordinator ? null : "{" + units + "}";
        }

        /// <summary>Text when it is UTF-8 with no control characters but tabs and line ends, so that no byte is lost.</summary>
        private static string Data(byte[] record)
        {
            int count = record.Length - ReadingRecord.BodyAt;
            for (int at = ReadingRecord.BodyAt; at < record.Length;)
            {
                int code = record[at];
                int length = code >= 0x80 ? Utf8.SequenceLength(record, at, record.Length)
                    : (code >= ' ' && code != 0x7F) || code == '\t' || code == '\r' || code == '\n' ? 1
                    : 0;
                if (length == 0)
                {
                    return "\",\"hex\":\"" + Hex.Of(record, ReadingRecord.BodyAt, count) + "\"}";
                }

                at += length;
            }

            return "\",\"text\":" + JsonText.Quote(record, ReadingRecord.BodyAt, count) + "}";
        }

        /// <summary>Null when the record is shorter than its masks promise.</summary>
        private string Values(byte[] record, SensorConfig[] sensors)
        {
            if (record.Length < ReadingRecord.ValuesAt)
            {
                return null;
            }

            int digitalMask = (record[ReadingRecord.DigitalMaskAt] << 8) | record[ReadingRecord.DigitalMaskAt + 1];
            int channels = (digitalMask << SensorConfig.FirstDigitalChannel) | record[ReadingRecord.AnalogMaskAt];
            SampleShape shape = _shape;
            if (shape.Channels != channels || shape.Configured != sensors)
            {
                shape = _shape = new SampleShape(sensors, channels);
            }

            if (record.Length < shape.RecordBytes)
            {
                return null;
            }

            int fullScaleMv = (record[ReadingRecord.BodyAt] << 8) | record[ReadingRecord.BodyAt + 1];
            int at = shape.AnalogAt;
            string json = "\",\"values\":{";
            string comma = "";
            foreach (SensorConfig sensor in shape.Sampled)
            {
                int pin = sensor.Channel - SensorConfig.FirstDigitalChannel;
                string value;
                if (pin < 0)
                {
                    value = JsonText.Fixed(sensor.Steps((record[at] << 8) | record[at + 1], fullScaleMv), sensor.StepsPerUnit);
                    at += 2;
                }
                else
                {
                    int levels = (record[ReadingRecord.ValuesAt] << 8) | record[ReadingRecord.ValuesAt + 1];
                    value = ((levels >> pin) & 1) == (sensor.Invert ? 0 : 1) ? "1" : "0";
                }

                json = json + comma + sensor.Key + value;
                comma = ",";
            }

            return json + "}}";
        }
    }
}
