namespace Ceibo.Topology
{
    internal delegate bool AddressTest(long address);
}
