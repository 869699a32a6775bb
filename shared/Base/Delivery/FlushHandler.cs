namespace Ceibo.Delivery
{
    internal delegate void FlushHandler(long nowMs);
}
