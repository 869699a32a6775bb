using System;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Topology;

namespace Ceibo.Sensors
{
    /// <summary>
    /// Turns a <see cref="ReadingRecord"/> into its topic and payload. Every sample passes here, so it makes few calls.
    /// </summary>
    internal sealed class ReadingFormat : IReadingFormat
    {
        private readonly GatewayConfig _config;
        private readonly NodeTable _nodes;

        // The nodes of a mesh mostly sample in one or two ways.
        private SampleShape _shape = new SampleShape(null, 0, 0);
        private SampleShape _otherShape = new SampleShape(null, 0, 0);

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
            SensorConfig[] sensors = node?.Config?.Sensors ?? _config.Sensors;
            int format = record[ReadingRecord.FormatAt];
            string body = format == ReadingRecord.SampleFormat ? Sample(record, sensors)
                : format == ReadingRecord.LineFormat ? Line(record, sensors)
                : format == ReadingRecord.DataFormat ? "\"," + Data(record) + "}"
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

        /// <summary>
        /// Text when it is UTF-8 with no control characters but tabs and line ends, and otherwise hex, so that no byte is lost.
        /// Text in a buffer that is padded with zero bytes gives both.
        /// </summary>
        private static string Data(byte[] record)
        {
            int end = record.Length;
            while (end > ReadingRecord.BodyAt + 1 && record[end - 1] == 0)
            {
                end--;
            }

            int at = ReadingRecord.BodyAt;
            for (int length = 1; at < end && length > 0; at += length)
            {
                int code = record[at];
                length = code >= 0x80 ? Utf8.SequenceLength(record, at, end)
                    : (code >= ' ' && code != 0x7F) || code == '\t' || code == '\r' || code == '\n' ? 1
                    : 0;
            }

            return new JsonFields()
                .Raw("text", at == end ? JsonText.Quote(record, ReadingRecord.BodyAt, end - ReadingRecord.BodyAt) : null)
                .Plain("hex", at == record.Length ? null : Hex.Of(record, ReadingRecord.BodyAt, record.Length - ReadingRecord.BodyAt))
                .Members;
        }

        /// <summary>A line without any of the node's fields, such as a greeting or an error, is given as it came too.</summary>
        private static string Line(byte[] record, SensorConfig[] sensors)
        {
            string values = "";
            foreach (SensorConfig sensor in sensors)
            {
                double value = sensor.Field == null ? NodeSensors.NoValue : LineFields.Read(record, sensor);
                values = value == NodeSensors.NoValue ? values : JsonText.Append(values, sensor.Key + JsonText.Number(value, 6));
            }

            return "\",\"values\":{" + values + (values == "" ? "}," + Data(record) + "}" : "}}");
        }

        /// <summary>Null when the record is shorter than its masks promise.</summary>
        private string Sample(byte[] record, SensorConfig[] sensors)
        {
            if (record.Length < ReadingRecord.ValuesAt)
            {
                return null;
            }

            // One native call reads the full scale and the digital mask, and the other mask follows them.
            SampleShape shape = _shape;
            int scaleAndDigital = BitConverter.ToInt32(record, ReadingRecord.BodyAt);
            int analogMask = record[ReadingRecord.AnalogMaskAt];
            if (shape.ScaleAndDigital != scaleAndDigital || shape.AnalogMask != analogMask || shape.Configured != sensors)
            {
                SampleShape other = _otherShape;
                bool fits = other.ScaleAndDigital == scaleAndDigital && other.AnalogMask == analogMask && other.Configured == sensors;
                _otherShape = shape;
                shape = _shape = fits ? other : new SampleShape(sensors, scaleAndDigital, analogMask);
            }

            return shape.Render(record);
        }
    }
}
