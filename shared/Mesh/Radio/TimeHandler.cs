namespace Ceibo.Radio
{
    internal delegate void TimeHandler(long nowMs);
}
