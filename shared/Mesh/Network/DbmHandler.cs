namespace Ceibo.Network
{
    internal delegate void DbmHandler(int rssiDbm);
}
