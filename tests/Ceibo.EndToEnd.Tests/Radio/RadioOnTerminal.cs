using System.Runtime.InteropServices;
using Ceibo.Desktop.Serial;
using Ceibo.Emulator;
using Ceibo.TestSupport;
using Microsoft.Win32.SafeHandles;

namespace Ceibo.EndToEnd.Tests.Radio;

/// <summary>
/// An emulated radio behind a pseudo-terminal. A terminal carries bytes at any speed, so this reads the
/// speed that the command has set on its end, and the emulator garbles whatever is sent at the wrong one.
/// </summary>
internal sealed class RadioOnTerminal : IDisposable
{
    private const int TermiosBytes = 256;

    // Older C libraries on Linux give a code. Newer ones, and macOS, give the speed itself.
    private static readonly Dictionary<int, int> SpeedsByCode = new()
    {
        [9] = 1200,
        [11] = 2400,
        [12] = 4800,
        [13] = 9600,
        [14] = 19200,
        [15] = 38400,
        [0x1001] = 57600,
        [0x1002] = 115200,
        [0x1003] = 230400,
        [0x1004] = 460800,
        [0x1007] = 921600,
    };

    private readonly EmulatedMesh mesh;
    private readonly SafeFileHandle hostEnd;
    private readonly SerialPortLine wire;
    private readonly Thread pump;
    private volatile bool stopped;

    public RadioOnTerminal(EmulatedMesh mesh, PseudoTerminalPair terminals)
    {
        this.mesh = mesh;
        hostEnd = File.OpenHandle(terminals.HostPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        wire = new SerialPortLine(terminals.RadioPath);
        Assert.IsNull(wire.Open(115200));
        pump = new Thread(Pump) { IsBackground = true };
        pump.Start();
    }

    public void Dispose()
    {
        stopped = true;
        pump.Join();
        wire.Dispose();
        hostEnd.Dispose();
    }

    [DllImport("libc", EntryPoint = "tcgetattr")]
    private static extern int GetAttributes(SafeFileHandle terminal, byte[] termios);

    [DllImport("libc", EntryPoint = "cfgetospeed")]
    private static extern int GetSpeed(byte[] termios);

    private void Pump()
    {
        var buffer = new byte[4096];
        var termios = new byte[TermiosBytes];
        var startMs = Environment.TickCount64 - mesh.NowMs;
        while (!stopped && GetAttributes(hostEnd, termios) == 0)
        {
            var count = wire.Read(buffer, 0, buffer.Length);
            mesh.AdvanceTo(Environment.TickCount64 - startMs);
            if (count > 0 && GetAttributes(hostEnd, termios) == 0)
            {
                mesh.Open(SpeedsByCode.GetValueOrDefault(GetSpeed(termios), GetSpeed(termios)));
                mesh.Write(buffer, count);
            }

            if (mesh.Read(buffer, 0, buffer.Length) is > 0 and var answer)
            {
                wire.Write(buffer, answer);
            }

            Thread.Sleep(1);
        }
    }
}
