namespace Ceibo.Panel
{
    internal delegate GatewayState StateReader();
}
