namespace Ceibo.XBee
{
    internal enum FrameField : byte
    {
        FrameId,
        Address64,
        Address16,
        Parent16,
        SourceEndpoint,
        DestinationEndpoint,
        Cluster,
        Profile,
        Radius,
        Options,
        Command,
        Status,
        Retries,
        Discovery,
    }
}
