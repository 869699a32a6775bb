namespace Ceibo.Topology
{
    internal delegate void LinkListener(Node from, Node to);
}
