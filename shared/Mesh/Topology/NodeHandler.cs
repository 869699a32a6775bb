namespace Ceibo.Topology
{
    internal delegate void NodeHandler(Node node, long nowMs);
}
