using System.Collections;
using Ceibo.Json;

namespace Ceibo.DeviceBenchmarks
{
    /// <summary>
    /// Routers on a square grid, 45 m apart, with the coordinator in the middle. Each hears the eight around it.
    /// A node is known by its cell's number.
    /// </summary>
    internal sealed class Layout
    {
        public readonly int Count;
        public readonly int Coordinator;

        private const long FirstAddress = 0x0013A20041000000;

        // Serial numbers of one batch lie close together, but not in a row.
        private const int AddressStep = 37;
        private const int StepMicrodegrees = 405;

        private readonly int _columns;

        private Layout(int columns, int rows)
        {
            _columns = columns;
            Count = columns * rows;
            Coordinator = (rows / 2 * columns) + (columns / 2);
        }

        /// <summary>42 nodes, as many as the field study planned for.</summary>
        public static Layout Study => new Layout(7, 6);

        public static Layout Large => new Layout(21, 20);

        public static int NodeAt(long address) => (int)(address - FirstAddress) / AddressStep;

        public string Address(int node) =>
            node == Coordinator ? Portable.Tests.Bench.BenchRadio.Address : Hex.Of64(FirstAddress + (node * AddressStep));

        public string Address16(int node) => Hex.Of16(node == Coordinator ? 0 : (node + 1) * 151);

        /// <summary>The next node on the way to the coordinator.</summary>
        public int NextHop(int node)
        {
            return node + Sign((Coordinator % _columns) - (node % _columns))
                + (_columns * Sign((Coordinator / _columns) - (node / _columns)));
        }

        public ArrayList Neighbors(int node)
        {
            var neighbors = new ArrayList();
            for (int around = 0; around < 9; around++)
            {
                int column = (node % _columns) + (around % 3) - 1;
                int other = ((node / _columns) + (around / 3) - 1) * _columns + column;
                if (other != node && column >= 0 && column < _columns && other >= 0 && other < Count)
                {
                    neighbors.Add(other);
                }
            }

            return neighbors;
        }

        public string Config(Features features)
        {
            string[] nodes = new string[Count];
            string comma = "";
            for (int node = 0; node < Count; node++)
            {
                nodes[node] = node == Coordinator
                    ? ""
                    : comma + "{'address':'" + Address(node) + "','name':'Router " + node.ToString() + "'," + Position(node) + "}";
                comma = node == Coordinator ? comma : ",";
            }

            string extras = features == Features.SensorsOnly ? "" : ",'home_assistant':{'enabled':true},'rules':["
                + "{'name':'fire','severity':'critical','sensor':'temperature','above':55,'hysteresis':5},"
                + "{'name':'rapid_heating','severity':'critical','sensor':'temperature','rise_per_min':8,'clear_after_s':300},"
                + "{'name':'fire_weather','sensor':'temperature','above':35,'hysteresis':2,'and':{'sensor':'humidity','below':30,"
                + "'hysteresis':5},'hold_s':600},"
                + "{'name':'intrusion','sensor':'motion','edge':'rising'}]";
            string text = "{'gateway':'forest','broker':{'host':'localhost','tls':false},'coordinator':{" + Position(Coordinator)
                + "},'sensors':["
                + "{'pin':'AD0','name':'temperature','preset':'tmp36'},{'pin':'AD1','name':'humidity','preset':'hih5030','divider':3},"
                + "{'pin':'DIO4','name':'motion','preset':'pir'}],'nodes':[" + string.Concat(nodes) + "]" + extras + "}";
            char[] characters = text.ToCharArray();
            for (int i = 0; i < characters.Length; i++)
            {
                characters[i] = characters[i] == '\'' ? '"' : characters[i];
            }

            return new string(characters);
        }

        private static int Sign(int value) => value < 0 ? -1 : value > 0 ? 1 : 0;

        private string Position(int node)
        {
            return "'lat':-2." + (150000 + (node / _columns * StepMicrodegrees)).ToString() + ",'lon':-79."
                + (970000 + (node % _columns * StepMicrodegrees)).ToString();
        }
    }
}
