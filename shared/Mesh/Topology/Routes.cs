using System;
using Ceibo.XBee;

namespace Ceibo.Topology
{
    /// <summary>Routes as route records and source routes both order them: the relay beside the remote node first.</summary>
    internal static class Routes
    {
        public static ushort[] Direct;

        public static void FillTables() => Direct = new ushort[0];

        /// <summary>The route in a route record; <paramref name="known"/> itself when it is the same.</summary>
        public static ushort[] Read(ApiFrame record, ushort[] known)
        {
            byte[] data = record.Data;
            int count = data[record.Offset];
            int first = record.Offset + 1;
            bool same = known != null && known.Length == count;
            for (int i = 0; same && i < count; i++)
            {
                same = known[i] == Bytes.Big16(data, first + (2 * i));
            }

            if (same || count == 0)
            {
                return same ? known : Direct;
            }

            ushort[] route = new ushort[count];
            for (int i = 0; i < count; i++)
            {
                route[i] = (ushort)Bytes.Big16(data, first + (2 * i));
            }

            return route;
        }

        /// <summary>The payload of a source route frame.</summary>
        public static byte[] ToPayload(ushort[] route)
        {
            byte[] payload = new byte[1 + (2 * route.Length)];
            payload[0] = (byte)route.Length;
            for (int i = 0; i < route.Length; i++)
            {
                payload[1 + (2 * i)] = (byte)(route[i] >> 8);
                payload[2 + (2 * i)] = (byte)route[i];
            }

            return payload;
        }

        public static bool Contains(ushort[] route, int address16)
        {
            for (int i = 0; route != null && i < route.Length; i++)
            {
                if (route[i] == address16)
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>A route that reaches <paramref name="node"/> from <paramref name="relay"/>, or null when none is known.</summary>
        public static ushort[] Through(Node relay, Node node)
        {
            if (relay.Route == null || relay.Address16 == Zigbee.UnknownAddress16 || Contains(relay.Route, node.Address16))
            {
                return null;
            }

            ushort[] route = new ushort[relay.Route.Length + 1];
            route[0] = (ushort)relay.Address16;
            Array.Copy(relay.Route, 0, route, 1, relay.Route.Length);
            return route;
        }
    }
}
