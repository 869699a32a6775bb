namespace Ceibo.Emulator;

/// <summary>The frames that the coordinator sends its host, in the form that AP and AO select.</summary>
internal sealed class HostOutput(World world)
{
    private const int Acknowledged = 0x01;
    private const int Broadcast = 0x02;
    private const int FromEndDevice = 0x40;
    private const int HideZdoOnXBee3 = 0x20;

    private long ApiOptions => world.Coordinator.Settings["AO"];

    /// <summary>Hands over a packet for Digi's endpoint. Returns when its frame will have arrived, or null when it will not.</summary>
    public long? Received(EmulatedNode node, int cluster, byte[] payload, bool broadcast = false)
    {
        if (world.Radio.ApiMode == 0 && cluster == Cluster.Data)
        {
            return world.Uart.Send([.. payload], world.Radio.Baud);
        }

        if (ApiOptions != 0)
        {
            return Explicit(node, Wire.DigiEndpoint, cluster, Wire.DigiProfile, payload, broadcast);
        }

        int type = cluster switch
        {
            Cluster.IoSample => ApiFrame.IoSample,
            Cluster.Identification => ApiFrame.Identification,
            _ => ApiFrame.Data,
        };
        return Send(From(type, node).Byte(ReceiveOptions(node, broadcast)).Bytes(payload));
    }

    public void Zdo(EmulatedNode node, int cluster, byte[] payload, bool broadcast = false)
    {
        if (ApiOptions != 0 && (ApiOptions & HideZdoOnXBee3) == 0)
        {
            Explicit(node, 0, cluster, 0, payload, broadcast);
        }
    }

    public void RouteRecord(EmulatedNode node, int[] relays)
    {
        var frame = From(ApiFrame.RouteRecord, node).Byte(Acknowledged).Byte(relays.Length);
        foreach (int relay in relays)
        {
            frame.Big16(relay);
        }

        Send(frame);
    }

    public void Modem(int status) => Send(new ByteWriter().Byte(ApiFrame.Modem).Byte(status));

    public void AtResponse(int id, string command, AtResult result)
    {
        if (id != 0)
        {
            Send(new ByteWriter()
                .Byte(ApiFrame.AtResponse)
                .Byte(id)
                .Byte(command[0])
                .Byte(command[1])
                .Byte(result.Status)
                .Bytes(result.Value));
        }
    }

    public void RemoteResponse(int id, ulong address64, int address16, string command, AtResult result)
    {
        if (id != 0)
        {
            Send(new ByteWriter().Byte(ApiFrame.RemoteAtResponse).Byte(id).Big(address64, 8).Big16(address16)
                .Byte(command[0]).Byte(command[1]).Byte(result.Status).Bytes(result.Value));
        }
    }

    public long? TransmitStatus(int id, int address16, int retries, int delivery, int discovery)
    {
        int shown = delivery != Delivery.Ok && world.Options.FailedStatusHidesAddress ? Wire.FailedAddress16 : address16;
        return id == 0
            ? null
            : Send(new ByteWriter().Byte(ApiFrame.TransmitStatus).Byte(id).Big16(shown).Byte(retries).Byte(delivery).Byte(discovery));
    }

    private int ReceiveOptions(EmulatedNode node, bool broadcast)
    {
        bool flags = world.Options.EndDevicesAreFlagged && world.Coordinator.Family != RadioFamily.S2C;
        return (broadcast ? Broadcast : Acknowledged) | (flags && node.Role == NodeRole.EndDevice ? FromEndDevice : 0);
    }

    private long? Explicit(EmulatedNode node, int endpoint, int cluster, int profile, byte[] payload, bool broadcast)
    {
        return Send(From(ApiFrame.ExplicitData, node).Byte(endpoint).Byte(endpoint).Big16(cluster).Big16(profile)
            .Byte(ReceiveOptions(node, broadcast)).Bytes(payload));
    }

    private ByteWriter From(int type, EmulatedNode node)
    {
        ulong address64 = world.Random.Chance(world.Options.UnknownSenderChance) ? ulong.MaxValue : node.Address64;
        return new ByteWriter().Byte(type).Big(address64, 8).Big16(node.Address16);
    }

    private long? Send(ByteWriter frame)
    {
        var radio = world.Radio;
        if (radio.ApiMode == 0 || !world.Coordinator.Powered)
        {
            return null;
        }

        return world.Uart.Send(Framing.Wrap(frame.ToArray(), radio.ApiMode == 2), radio.Baud);
    }
}
