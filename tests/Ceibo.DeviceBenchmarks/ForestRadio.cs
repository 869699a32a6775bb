using System;
using System.Collections;
using Ceibo.Json;
using Ceibo.Portable.Tests.Bench;
using Ceibo.Ports;
using Ceibo.XBee;

namespace Ceibo.DeviceBenchmarks
{
    /// <summary>
    /// The bench's coordinator with a <see cref="Layout"/> behind it: samples, route records and neighbour tables.
    /// It answers between polls, so that its own work is never timed as the gateway's.
    /// </summary>
    internal sealed class ForestRadio : ISerialLine
    {
        private const int RowsPerPage = 3;
        private const string Count27C = "0291";
        private const string Count60C = "03AA";

        private readonly BenchRadio _radio;
        private readonly Layout _layout;
        private readonly Queue _requests = new Queue();
        private readonly byte[][] _samples;

        public ForestRadio(BenchRadio radio, Layout layout)
        {
            _radio = radio;
            _layout = layout;
            _samples = new byte[layout.Count][];
            for (int node = 0; node < layout.Count; node++)
            {
                _samples[node] = Sample(node, Count27C);
            }

            // About what the model expects at 45 m.
            radio.Db = "57";
        }

        public bool IsOpen => _radio.IsOpen;

        public string Open(int baud) => _radio.Open(baud);

        public int Read(byte[] buffer, int offset, int count) => _radio.Read(buffer, offset, count);

        public void Write(byte[] buffer, int count)
        {
            byte[] request = new byte[count];
            Array.Copy(buffer, request, count);
            _requests.Enqueue(request);
        }

        public void SaySample(int node) => _radio.Say(_samples[node]);

        /// <summary>From now on the node reports a fire.</summary>
        public void Ignite(int node) => _samples[node] = Sample(node, Count60C);

        public void SayRoute(int node)
        {
            string relays = "";
            for (int relay = _layout.NextHop(node); relay != _layout.Coordinator; relay = _layout.NextHop(relay))
            {
                relays += _layout.Address16(relay);
            }

            _radio.SayFrame("A1" + Sender(node) + "01" + Byte(relays.Length / 4) + relays);
        }

        /// <summary>Returns true when there was anything to answer.</summary>
        public bool Answer()
        {
            bool any = _requests.Count > 0;
            while (_requests.Count > 0)
            {
                byte[] bytes = (byte[])_requests.Dequeue();
                _radio.Write(bytes, bytes.Length);
                ApiFrame request = _radio.Request;
                if (request.Type == FrameType.ExplicitTransmit && request.Cluster == Zigbee.NeighborRequest)
                {
                    int node = request.Address16 == Zigbee.CoordinatorAddress16 ? _layout.Coordinator : Layout.NodeAt(request.Address64);
                    SayNeighbors(node, request.Data[request.Offset], request.Data[request.Offset + 1]);
                }
            }

            return any;
        }

        private static string Byte(int value) => Hex.Of16(value).Substring(2);

        private static string LittleEndian(string hex) => hex.Length == 0 ? "" : LittleEndian(hex.Substring(2)) + hex.Substring(0, 2);

        private string Sender(int node) => _layout.Address(node) + _layout.Address16(node);

        // DIO4 is low, and AD1 reads a humidity of about 70 %.
        private byte[] Sample(int node, string temperature) =>
            Wire.Frame("91" + Sender(node) + "E8 E8 0092 C105 01 01 0010 03 0000" + temperature + "0238");

        private void SayNeighbors(int node, int sequence, int first)
        {
            ArrayList neighbors = _layout.Neighbors(node);
            string rows = "";
            int count = 0;
            for (; count < RowsPerPage && first + count < neighbors.Count; count++)
            {
                // A router with its receiver on, heard at an LQI of 255.
                rows += "0100000000000000" + LittleEndian(_layout.Address((int)neighbors[first + count]))
                    + LittleEndian(_layout.Address16((int)neighbors[first + count])) + "25 02 0F FF";
            }

            _radio.SayFrame(
                "91" + Sender(node) + "00 00 8031 0000 01" + Byte(sequence) + "00" + Byte(neighbors.Count) + Byte(first) + Byte(count)
                    + rows);
        }
    }
}
