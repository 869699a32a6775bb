using System;
using System.IO.Ports;
using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;
using nanoFramework.Hardware.Esp32;

namespace Ceibo.Firmware
{
    /// <summary>
    /// The UART to the coordinator. Native code keeps filling its buffer while DNS or a TLS
    /// handshake has frozen every managed thread, so the buffer's size is what a freeze may cost.
    /// </summary>
    internal sealed class Uart : ISerialLine, IHealthSource
    {
        // COM1 is the debugger's.
        private const string PortName = "COM2";

        // The runtime takes this much twice, from internal RAM even on a board with PSRAM.
        private const int LargestBufferBytes = 16 * 1024;
        private const int SmallestBufferBytes = 2 * 1024;

        // Left for Wi-Fi's packets and a TLS handshake, which come later. An estimate.
        private const int NetworkReserveBytes = 48 * 1024;

        // Far more than one search for a radio reads, so that a missing radio does not keep the port being rebuilt.
        private const int RebuildAfterBytes = 4096;

        // Long enough for the largest frame at 9600 baud, fully escaped.
        private const int WriteTimeoutMs = 1000;

        private readonly PinConfig _pins;
        private SerialPort _port;
        private int _bufferBytes;
        private long _bytesRead;
        private int _overflows;
        private int _faults;

        public Uart(PinConfig pins)
        {
            _pins = pins;
        }

        public bool IsOpen => _port != null;

        public string Open(int baud)
        {
            try
            {
                // The runtime fills and empties its ring from two tasks without a lock. A lost update to its count
                // would cut every later frame short, and only a new port mends that.
                if (_port != null && _bytesRead >= RebuildAfterBytes && _port.BytesToRead == 0)
                {
                    Release();
                }

                if (_port == null)
                {
                    OpenWithLargestBuffer(baud);
                }
                else
                {
                    _port.BaudRate = baud;
                }

                return null;
            }
            catch (Exception error)
            {
                Fail();
                return "the UART did not open: " + error.Message;
            }
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            if (_port == null)
            {
                return 0;
            }

            try
            {
                int waiting = _port.BytesToRead;
                if (waiting >= _bufferBytes)
                {
                    // The runtime drops bytes silently. A full buffer is the only sign.
                    _overflows++;
                }

                // Read waits until it has every byte it was asked for.
                int wanted = waiting < count ? waiting : count;
                _bytesRead += wanted;
                return wanted == 0 ? 0 : _port.Read(buffer, offset, wanted);
            }
            catch (Exception)
            {
                Fail();
                return 0;
            }
        }

        public void Write(byte[] buffer, int count)
        {
            try
            {
                // Returns at once while the bytes fit the 128-byte FIFO; beyond that, when the rest have followed.
                _port?.Write(buffer, 0, count);
            }
            catch (Exception)
            {
                Fail();
            }
        }

        public void Describe(JsonFields health, JsonFields counters, long nowMs)
        {
            health.Whole("uart_buffer_bytes", _bufferBytes);
            counters.Whole("uart_overflows", _overflows);
            counters.Whole("uart_faults", _faults);
        }

        // Worked out, not tried: an Open that fails for want of the second buffer never frees the first.
        private static int AffordableBufferBytes()
        {
            NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.Internal, out _, out uint freeBytes, out uint largestBytes);
            int bytes = LargestBufferBytes;
            while (bytes > SmallestBufferBytes && (2 * bytes > largestBytes || (2 * bytes) + NetworkReserveBytes > freeBytes))
            {
                bytes /= 2;
            }

            return bytes;
        }

        private void OpenWithLargestBuffer(int baud)
        {
            Configuration.SetPinFunction(_pins.RadioRx, DeviceFunction.COM2_RX);
            Configuration.SetPinFunction(_pins.RadioTx, DeviceFunction.COM2_TX);
            _port = new SerialPort(PortName, baud);
            _port.WriteTimeout = WriteTimeoutMs;

            // WriteBufferSize would overwrite this: the two share one field.
            _port.ReadBufferSize = _bufferBytes = AffordableBufferBytes();
            _port.Open();

            // Each burst of bytes would otherwise post an event that nobody wants into the queue
            // that the button's events share, and fill it during a freeze.
            _port.ReceivedBytesThreshold = int.MaxValue;
        }

        private void Fail()
        {
            _faults++;
            Release();
        }

        private void Release()
        {
            SerialPort port = _port;
            _port = null;
            _bytesRead = 0;
            try
            {
                // Close would leave the port's name taken.
                port?.Dispose();
            }
            catch (Exception)
            {
                // The next Open reports whatever is still wrong.
            }
        }
    }
}
