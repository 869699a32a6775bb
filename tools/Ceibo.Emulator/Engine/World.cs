namespace Ceibo.Emulator;

/// <summary>The parts of one emulated mesh, gathered so that each can reach the others.</summary>
internal sealed class World
{
    private readonly Dictionary<ulong, EmulatedNode> _byAddress = [];

    public World(Scenario scenario, int seed, MeshOptions options)
    {
        Scenario = scenario;
        Seed = seed;
        Options = options;
        Random = new SeededRandom(seed);
        Truth = new GroundTruth(Events);
        Air = new Air(this);
        Weather = new Weather(this);
        Routing = new Routing(this);
        Membership = new Membership(this);
        Joining = new Joining(this);
        Keys = new KeyRotation(this);
        Uart = new Uart(this);
        Host = new HostOutput(this);
        Commands = new AtCommands(this);
        Radio = new LocalRadio(this);
    }

    public Scenario Scenario { get; }
    public int Seed { get; }
    public MeshOptions Options { get; }
    public SeededRandom Random { get; }
    public EventQueue Events { get; } = new();
    public GroundTruth Truth { get; }
    public Air Air { get; }
    public Weather Weather { get; }
    public Routing Routing { get; }
    public Membership Membership { get; }
    public Joining Joining { get; }
    public KeyRotation Keys { get; }
    public Uart Uart { get; }
    public HostOutput Host { get; }
    public AtCommands Commands { get; }
    public LocalRadio Radio { get; }
    public List<EmulatedNode> Nodes { get; } = [];

    public EmulatedNode Coordinator => Nodes[0];
    public long NowMs => Events.NowMs;

    public EmulatedNode Add(NodePlan plan)
    {
        var node = new EmulatedNode(this, plan, Nodes.Count);
        _byAddress.Add(node.Address64, node);
        Nodes.Add(node);
        Air.Place(node);
        return node;
    }

    public void Readdress(EmulatedNode node, string address)
    {
        _byAddress.Remove(node.Address64);
        node.Address = address;
        _byAddress.Add(node.Address64, node);
    }

    public EmulatedNode? Find(ulong address64) => _byAddress.GetValueOrDefault(address64);
}
