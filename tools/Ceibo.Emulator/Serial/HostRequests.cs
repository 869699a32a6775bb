namespace Ceibo.Emulator;

/// <summary>The host's frames that go on the air: data, loopback, ZDO, remote commands and source routes.</summary>
internal sealed class HostRequests(World world)
{
    private const int NoRetriesOption = 0x01;
    private const int ApplyOption = 0x02;
    private const int AddressDiscovery = 0x01;
    private const int RouteDiscovery = 0x02;
    private const int AddressesCached = 10;
    private const int AddressDiscoveryMs = 200;
    private const int GiveUpMs = 4800;

    private readonly RecentTable<EmulatedNode> _addresses = new();

    /// <summary>Reports the end of a transmission.</summary>
    private delegate void Outcome(int delivery, int retries = 0, int discovery = 0);

    public int UnderWay { get; private set; }

    public void Reset()
    {
        UnderWay = 0;
        _addresses.Clear();
    }

    /// <summary>Acts on a frame's type and fields. One that is unknown or too short is ignored.</summary>
    public void Handle(byte[] frame)
    {
        if (frame.Length < 14)
        {
            return;
        }

        ulong address64 = ByteWriter.ToNumber(frame.AsSpan(2, 8));
        int address16 = Number16(frame, 10);
        var node = address64 switch
        {
            0 => world.Coordinator,
            ulong.MaxValue => world.Membership.Find(address16),
            _ => world.Find(address64),
        };
        var target = new Target(frame[1], address64, address16, node);
        switch (frame[0])
        {
            case ApiFrame.Transmit:
                Transmit(target, Wire.DigiEndpoint, Cluster.Data, frame[13], frame[14..]);
                break;
            case ApiFrame.ExplicitTransmit when frame.Length >= 20:
                Transmit(target, frame[13], Number16(frame, 14), frame[19], frame[20..]);
                break;
            case ApiFrame.RemoteAt when frame.Length >= 15:
                RemoteCommand(target, frame[12], $"{(char)frame[13]}{(char)frame[14]}", frame[15..]);
                break;
            case ApiFrame.SourceRoute when frame.Length == 14 + (2 * frame[13]):
                // The radio cannot know whether a node exists, so a route to none takes a place too. No packet ever looks under the
                // coordinator.
                world.Routing.SetSourceRoute(
                    node?.Address16 == address16 ? node : world.Coordinator,
                    [.. Enumerable.Range(0, frame[13]).Select(hop => Number16(frame, 14 + (2 * hop)))]);
                break;
        }
    }

    private static int Number16(byte[] frame, int offset) => (frame[offset] << 8) | frame[offset + 1];

    private void Transmit(Target target, int endpoint, int cluster, int options, byte[] payload)
    {
        bool zdo = endpoint == 0 && payload.Length > 0;
        if (target.Address64 == Wire.BroadcastAddress64)
        {
            Broadcast(target.Id, zdo && cluster == Cluster.PermitJoining, payload);
            return;
        }

        LoopbackRecord? loopback = null;
        if (endpoint == Wire.DigiEndpoint && cluster == Cluster.Loopback)
        {
            loopback = new LoopbackRecord(target.Node, world.NowMs, payload);
            world.Truth.Add(loopback);
        }

        var traffic = zdo || loopback is not null ? Traffic.Monitoring : Traffic.Application;
        Send(target, payload.Length, traffic, options, Delivered, (delivery, retries, discovery) =>
        {
            long? uartMs = world.Host.TransmitStatus(
                target.Id, target.Node?.Address16 ?? Wire.UnknownAddress16, retries, delivery, discovery);
            loopback?.Finish(delivery, uartMs);
        });

        void Delivered(EmulatedNode node)
        {
            if (loopback is not null)
            {
                Echo(node, loopback);
            }
            else if (zdo)
            {
                byte[] answer = ZdoTables.Answer(world, node, cluster, payload);
                Reply(node, answer.Length, () => world.Host.Zdo(node, cluster | Cluster.ResponseBit, answer));
            }
        }
    }

    private void Broadcast(int id, bool permitsJoining, byte[] payload)
    {
        bool sent = world.Routing.TryBroadcast();
        if (sent && permitsJoining && payload.Length > 1)
        {
            world.Membership.OpenAll(world.Coordinator, payload[1] * 1000L);
        }
        else if (sent)
        {
            _ = new Flood(world, world.Coordinator, payload.Length, Traffic.Application, setsDb: true);
        }

        world.Host.TransmitStatus(id, Wire.UnknownAddress16, 0, sent ? Delivery.Ok : Delivery.NoResources, 0);
    }

    private void Echo(EmulatedNode node, LoopbackRecord loopback)
    {
        var options = world.Options;
        byte[] echo = [.. loopback.Payload];
        bool corrupt = echo.Length > 0 && world.Random.Chance(options.CorruptEchoChance);
        if (corrupt)
        {
            echo[world.Random.Between(0, echo.Length - 1)] ^= (byte)world.Random.Between(1, 255);
        }

        int delayMs = world.Random.Chance(options.LateEchoChance) ? options.LateEchoDelayMs : 0;
        int copies = world.Random.Chance(options.DoubledEchoChance) ? 2 : 1;
        for (int copy = 0; copy < copies; copy++)
        {
            world.Events.After(delayMs + (copy * 40), () => Reply(node, echo.Length, () =>
            {
                if (world.Host.Received(node, options.EchoCluster, echo) is { } uartMs)
                {
                    loopback.Echoes.Add(new EchoRecord(uartMs, Intact: !corrupt));
                }
            }));
        }
    }

    private void RemoteCommand(Target target, int options, string command, byte[] value)
    {
        bool answered = false;
        if (target.Address64 != Wire.BroadcastAddress64)
        {
            Send(target, 4 + value.Length, Traffic.Monitoring, options, Run, (delivery, _, _) =>
            {
                if (delivery != Delivery.Ok && !answered && world.Options.UnreachableIsReported)
                {
                    world.Host.RemoteResponse(
                        target.Id, target.Address64, Wire.UnknownAddress16, command, AtResult.Refused(AtResult.Unreachable));
                }
            });
        }
        else if (world.Routing.TryBroadcast())
        {
            var flood = new Flood(world, world.Coordinator, 4 + value.Length, Traffic.Monitoring, setsDb: true);
            world.Nodes.Skip(1).Where(node => flood.Reached(node, world.Coordinator)).ToList().ForEach(Run);
        }

        void Run(EmulatedNode node)
        {
            var result = world.Commands.Run(node, command, value);
            if (target.Id != 0)
            {
                Reply(node, 4 + result.Value.Length, () =>
                {
                    answered = true;
                    world.Host.RemoteResponse(target.Id, node.Address64, node.Address16, command, result);
                });
            }

            result.Afterwards?.Invoke();
            if ((options & ApplyOption) != 0)
            {
                node.Settings.Apply();
            }
        }
    }

    private void Reply(EmulatedNode node, int payloadBytes, Action onArrival)
    {
        if (node == world.Coordinator)
        {
            world.Radio.After(2, onArrival);
        }
        else
        {
            Unicast.Inbound(world, node, payloadBytes, Traffic.Monitoring, onArrival);
        }
    }

    private void Send(Target target, int payloadBytes, Traffic traffic, int options, Action<EmulatedNode> onDelivered, Outcome outcome)
    {
        int refusal = !world.Coordinator.Joined ? Delivery.NotJoined
            : payloadBytes > Wire.MaxFragmentedBytes ? Delivery.TooLarge
            : UnderWay >= world.Options.MaxUnicasts ? Delivery.NoResources
            : Delivery.Ok;
        if (refusal != Delivery.Ok || target.Node == world.Coordinator)
        {
            outcome(refusal);
            if (refusal == Delivery.Ok)
            {
                onDelivered(world.Coordinator);
            }

            return;
        }

        UnderWay++;
        int start = world.Radio.Starts;
        bool lookUp = target.Address16 == Wire.UnknownAddress16 && (target.Node is null || _addresses.Use(target.Node) is null);
        int discovery = lookUp ? AddressDiscovery : 0;
        if (Resolve(target, lookUp, traffic) is not { } node)
        {
            world.Events.After(GiveUpMs, () => Finish(lookUp ? Delivery.AddressUnknown : Delivery.NoNetworkAck, 0, discovery));
            return;
        }

        var unicast = new Unicast(world, node, payloadBytes, traffic, () => onDelivered(node))
        {
            NoRetries = (options & NoRetriesOption) != 0,
            OnFinished = (sent, delivery) => Finish(delivery, sent.Retries, discovery | (sent.DiscoveredRoute ? RouteDiscovery : 0)),
        };
        if (lookUp)
        {
            world.Events.After(AddressDiscoveryMs, unicast.SendOutbound);
        }
        else
        {
            unicast.SendOutbound();
        }

        void Finish(int delivery, int retries, int discovered)
        {
            if (start == world.Radio.Starts)
            {
                UnderWay--;
                outcome(delivery, retries, discovered);
            }
        }
    }

    // An address that the radio has not cached costs a broadcast, and one that has gone stale reaches nobody.
    private EmulatedNode? Resolve(Target target, bool lookUp, Traffic traffic)
    {
        var node = target.Node;
        if (lookUp)
        {
            var flood = world.Routing.TryBroadcast() ? new Flood(world, world.Coordinator, 11, traffic) : null;
            node = node is not null && flood?.Reached(node, world.Coordinator) == true ? node : null;
        }
        else if (target.Address16 != Wire.UnknownAddress16 && target.Address16 != node?.Address16)
        {
            node = null;
        }

        if (node is not null)
        {
            _addresses.Put(node, node, AddressesCached);
        }

        return node;
    }

    private readonly record struct Target(int Id, ulong Address64, int Address16, EmulatedNode? Node);
}
