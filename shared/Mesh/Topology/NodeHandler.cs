namespace Ceibo.Mesh
{
    internal delegate void NodeHandler(Node node, long nowMs);
}
