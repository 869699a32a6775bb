using System;
using System.Device.Gpio;
using Ceibo.Board;
using Ceibo.Config;
using Ceibo.Ports;
using nanoFramework.Runtime.Native;

namespace Ceibo.Firmware
{
    /// <summary>
    /// The button, the LED, the radio's reset line and the watchdog's feed. A pin that will not open counts as not wired.
    /// </summary>
    internal sealed class Esp32Board : IBoard
    {
        // Timed by native code, so it also rejects noise while managed threads are frozen.
        private const int EdgeFilterMs = 30;
        private const int RebootHandlersLimitMs = 2000;

        private readonly IClock _clock;
        private readonly ILog _log;
        private readonly GpioController _gpio = new GpioController();
        private readonly PressLatch _latch = new PressLatch();

        // The supervisor's thread feeds while the main one opens pins.
        private readonly object _watchdogLock = new object();
        private GpioPin _button;
        private int _buttonNumber;
        private GpioPin _led;
        private GpioPin _radioReset;
        private GpioPin _watchdog;

        public Esp32Board(IClock clock, ILog log)
        {
            _clock = clock;
            _log = log;
        }

        // Through the controller: the pin's own Read searches every assembly for a type by name, each time.
        public bool ButtonDown => _button != null && _latch.Sample((int)_gpio.Read(_buttonNumber) == 0, _clock.MonotonicMs);

        public long FreeMemoryBytes => nanoFramework.Runtime.Native.GC.Run(false);

        // The runtime does not expose the chip's reset reason.
        public string ResetCause => null;

        // On ESP32, Random reads the hardware generator.
        public int RandomSeed => new Random().Next();

        /// <summary>A step of its own, since the board must be able to restart before the config has named its pins.</summary>
        public void OpenPins(PinConfig pins)
        {
            OpenWatchdog(pins.Watchdog);
            _buttonNumber = pins.Button;
            _button = Open(pins.Button, PinMode.InputPullUp, OnButtonEdge);
            _led = Open(pins.Led, PinMode.Output, null);

            // An output starts low, which would reset the radio, and the mesh with it, at every boot.
            _radioReset = Open(pins.RadioReset, PinMode.Input, null);
        }

        /// <summary>Opens the watchdog's pin, in place of any other.</summary>
        public void OpenWatchdog(int number)
        {
            lock (_watchdogLock)
            {
                if (_watchdog != null)
                {
                    _gpio.ClosePin(_watchdog.PinNumber);
                }

                _watchdog = Open(number, PinMode.Output, null);
            }
        }

        public void SetLed(bool lit) => _led?.Write(lit);

        public bool HoldRadioInReset(bool hold)
        {
            if (_radioReset == null)
            {
                return false;
            }

            // The radio drives this line too, so it is pulled low or left alone, never driven high.
            _radioReset.SetPinMode(hold ? PinMode.OutputOpenDrain : PinMode.Input);
            if (hold)
            {
                _radioReset.Write(false);
            }

            return true;
        }

        public void FeedWatchdog()
        {
            lock (_watchdogLock)
            {
                _watchdog?.Write(true);
                _watchdog?.Write(false);
            }
        }

        public void Restart() => Power.RebootDevice(RebootHandlersLimitMs);

        private GpioPin Open(int number, PinMode mode, PinValueChangedEventHandler onEdge)
        {
            if (number == PinConfig.NotWired)
            {
                return null;
            }

            try
            {
                GpioPin pin = _gpio.OpenPin(number, mode);
                if (onEdge != null)
                {
                    pin.DebounceTimeout = TimeSpan.FromMilliseconds(EdgeFilterMs);
                    pin.ValueChanged += onEdge;
                }

                return pin;
            }
            catch (Exception error)
            {
                _log.Write("GPIO " + number.ToString() + " did not open: " + error.Message);
                return null;
            }
        }

        // Runs on the thread that dispatches every native event, so it must not wait.
        private void OnButtonEdge(object sender, PinValueChangedEventArgs edge)
        {
            if (edge.ChangeType == PinEventTypes.Falling)
            {
                _latch.NotePress();
            }
        }
    }
}
