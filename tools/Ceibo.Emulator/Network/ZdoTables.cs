namespace Ceibo.Emulator;

/// <summary>A radio's answers to ZDO requests. Its neighbour and routing tables come a page at a time.</summary>
internal static class ZdoTables
{
    private const int Success = 0x00;
    private const int NotSupported = 0x84;
    private const int ReceiverOnWhenIdle = 1 << 2;
    private const int RelationParent = 0 << 4;
    private const int RelationChild = 1 << 4;
    private const int RelationNone = 3 << 4;
    private const int PermitJoinUnknown = 2;
    private const int UnknownDepth = 15;
    private const int RouteActive = 0x00;
    private const int RouteInactive = 0x03;
    private const int RouteManyToOne = 0x10;

    /// <summary>The response to a request, which holds a sequence number and then its argument.</summary>
    public static byte[] Answer(World world, EmulatedNode node, int cluster, byte[] request)
    {
        var response = new ByteWriter().Byte(request[0]);
        int argument = request.Length > 1 ? request[1] : 0;
        switch (cluster)
        {
            case Cluster.Neighbours:
                var neighbours = Neighbours(world, node);
                foreach (var link in Page(response, neighbours, argument, world.Options.NeighboursPerPage))
                {
                    WriteNeighbour(world, response, link);
                }

                break;
            case Cluster.Routes when node.Role != NodeRole.EndDevice:
                foreach (var (destination, flags, nextHop) in Page(response, Routes(world, node), argument, world.Options.RoutesPerPage))
                {
                    response.Little((ulong)destination, 2).Byte(flags).Little((ulong)nextHop, 2);
                }

                break;
            case Cluster.IeeeAddress when request.Length >= 5 && (request[1] | (request[2] << 8)) == node.Address16:
                response.Byte(Success).Little(node.Address64, 8).Little((ulong)node.Address16, 2);
                break;
            case Cluster.Leave when request.Length >= 10 && NamesItself(node, request[1..9]):
                world.Events.After(AtCommands.LeaveDelayMs, node.Leave);
                response.Byte(Success);
                break;
            case Cluster.PermitJoining:
                world.Membership.OpenFor(node, argument * 1000L);
                response.Byte(Success);
                break;
            default:
                response.Byte(NotSupported);
                break;
        }

        return response.ToArray();
    }

    /// <summary>The links into a node from everyone in its table, stale entries included.</summary>
    public static List<EmulatedLink> Neighbours(World world, EmulatedNode node)
    {
        if (node.Role == NodeRole.EndDevice)
        {
            return node.Uplink is null ? [] : [node.Uplink.Reverse];
        }

        var heard = node.Links.Select(link => link.Reverse).Where(world.Air.IsListed).ToList();
        var routers = heard.Where(link => link.From.Role != NodeRole.EndDevice)
            .OrderByDescending(link => link.BaseDbm).Take(world.Options.NeighbourTableSize)
            .OrderBy(link => link.From.Address16);
        return [.. routers, .. heard.Where(link => link.From.Parent == node)];
    }

    private static bool NamesItself(EmulatedNode node, byte[] littleEndian) =>
        BitConverter.ToUInt64(littleEndian) is var address && (address == 0 || address == node.Address64);

    private static List<T> Page<T>(ByteWriter response, List<T> table, int start, int pageSize)
    {
        var page = table.Skip(start).Take(pageSize).ToList();
        response.Byte(Success).Byte(table.Count).Byte(start).Byte(page.Count);
        return page;
    }

    private static void WriteNeighbour(World world, ByteWriter response, EmulatedLink link)
    {
        var neighbour = link.From;
        int relation = neighbour.Parent == link.To ? RelationChild : link.To.Parent == neighbour ? RelationParent : RelationNone;
        int flags = (int)neighbour.Role | (neighbour.Role == NodeRole.EndDevice ? 0 : ReceiverOnWhenIdle) | relation;
        response.Little(world.Membership.ExtendedPanId, 8).Little(neighbour.Address64, 8).Little((ulong)neighbour.Address16, 2)
            .Byte(flags).Byte(PermitJoinUnknown).Byte(neighbour.Role == NodeRole.Coordinator ? 0 : UnknownDepth).Byte(world.Air.Lqi(link));
    }

    private static List<(int Destination, int Flags, int NextHop)> Routes(World world, EmulatedNode node)
    {
        var rows = new List<(int, int, int)>();
        if (node.Uplink is { } uplink && world.Air.IsListed(uplink.Reverse))
        {
            rows.Add((0, node.KnowsConcentrator ? RouteManyToOne : RouteActive, uplink.To.Address16));
        }

        foreach (var (destination, links) in world.Routing.Table.Entries)
        {
            if (links.Find(link => link.From == node) is { } onward && rows.Count < Routing.TableRows)
            {
                rows.Add((destination.Address16, RouteActive, onward.To.Address16));
            }
        }

        rows.AddRange(Enumerable.Repeat((0, RouteInactive, 0), Routing.TableRows - rows.Count));
        return rows;
    }
}
