using Ceibo.Cli.Demo;
using Ceibo.Desktop.Serial;
using Ceibo.Emulator;

namespace Ceibo.TestSupport;

/// <summary>An emulated mesh in real time on the far end of a pseudo-terminal, where another process takes it for a radio.</summary>
internal sealed class WiredMesh : IDisposable
{
    private const int Baud = 115200;

    private readonly EmulatedMesh mesh;
    private readonly RealTimeMesh radio;
    private readonly SerialPortLine wire;
    private readonly Queue<byte[]> rawFrames = new();
    private readonly Lock gate = new();
    private readonly Thread pump;
    private volatile bool stopped;

    public WiredMesh(EmulatedMesh mesh, string device)
    {
        this.mesh = mesh;
        radio = new RealTimeMesh(mesh);
        wire = new SerialPortLine(device);
        radio.Open(Baud);
        pump = new Thread(Pump) { IsBackground = true };
        pump.Start();
    }

    /// <summary>Changes the mesh between two of its steps.</summary>
    public void Do(Action<EmulatedMesh> change)
    {
        lock (gate)
        {
            change(mesh);
        }
    }

    /// <summary>Writes frames between two of the radio's own. No emulated loss or baud rate touches them.</summary>
    public void SendRaw(byte[] frames) => Do(_ => rawFrames.Enqueue(frames));

    public void Dispose()
    {
        stopped = true;
        pump.Join();
        wire.Dispose();
    }

    private void Pump()
    {
        var buffer = new byte[4096];
        while (!stopped)
        {
            lock (gate)
            {
                if (!wire.IsOpen)
                {
                    wire.Open(Baud);
                }

                if (wire.Read(buffer, 0, buffer.Length) is > 0 and var fromHost)
                {
                    radio.Write(buffer, fromHost);
                }

                while (radio.Read(buffer, 0, buffer.Length) is > 0 and var toHost)
                {
                    wire.Write(buffer, toHost);
                }

                while (mesh.NextArrivalMs == long.MaxValue && rawFrames.TryDequeue(out var frames))
                {
                    wire.Write(frames, frames.Length);
                }
            }

            Thread.Sleep(2);
        }
    }
}
