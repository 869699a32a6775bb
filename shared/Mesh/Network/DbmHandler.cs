namespace Ceibo.Links
{
    internal delegate void DbmHandler(int rssiDbm);
}
