namespace Ceibo.Topology
{
    internal delegate void NodeListener(Node node);
}
