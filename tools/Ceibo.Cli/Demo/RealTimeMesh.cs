using System.Collections.Concurrent;
using System.Diagnostics;
using Ceibo.Emulator;
using Ceibo.Ports;

namespace Ceibo.Cli.Demo;

/// <summary>Ties an emulated mesh to the real clock. It catches up whenever its line is used, so it needs no thread of its own.</summary>
internal sealed class RealTimeMesh(EmulatedMesh mesh) : ISerialLine
{
    private readonly Stopwatch sinceFirstUse = new();
    private readonly ConcurrentQueue<Action> waiting = new();

    public bool IsOpen => mesh.IsOpen;

    public string? Open(int baud) => CaughtUp().Open(baud);

    public int Read(byte[] buffer, int offset, int count) => CaughtUp().Read(buffer, offset, count);

    public void Write(byte[] buffer, int count) => CaughtUp().Write(buffer, count);

    /// <summary>Lets another thread change the mesh. The change is made before the line is next used.</summary>
    public void Post(Action change) => waiting.Enqueue(change);

    private EmulatedMesh CaughtUp()
    {
        sinceFirstUse.Start();
        mesh.AdvanceTo(sinceFirstUse.ElapsedMilliseconds);
        while (waiting.TryDequeue(out var change))
        {
            change();
        }

        return mesh;
    }
}
