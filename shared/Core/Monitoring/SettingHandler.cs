using Ceibo.Mesh;

namespace Ceibo.Monitoring
{
    internal delegate void SettingHandler(Node node, int value, long nowMs);
}
