using Ceibo.Contracts;
using Ceibo.Json;

namespace Ceibo.Topology
{
    /// <summary>Gives an alarm about a node that node's name and coordinates, so that its reader knows where to go.</summary>
    internal sealed class NodeSubjects : IAlarmSubjects
    {
        private const int AddressDigits = 16;

        private readonly NodeTable _nodes;

        public NodeSubjects(NodeTable nodes)
        {
            _nodes = nodes;
        }

        public void Describe(string subject, JsonFields alarm)
        {
            Node node = subject.Length == AddressDigits ? _nodes.Find(AddressText.Parse(subject)) : null;
            alarm.Raw("name", node?.NameJson);
            if (node?.Position != null)
            {
                alarm.Number("lat", node.Position.Lat, 7).Number("lon", node.Position.Lon, 7);
            }
        }
    }
}
