using Ceibo.Json;
using Ceibo.XBee;

namespace Ceibo.Radio
{
    /// <summary>
    /// Identifies a radio that answers, and sets what the gateway needs. Nothing is written to the
    /// radio's flash, so this runs again after every reset.
    /// </summary>
    internal sealed class RadioSetup
    {
        /// <summary>AO=1: explicit frames, without which no ZDO response reaches the host.</summary>
        public const int ExplicitFrames = 1;

        /// <summary>AR, in tens of seconds. Route records come only after a many-to-one broadcast, and routes mend with each.</summary>
        public const int ManyToOnePeriod = 6;

        // DO bit 6. With it the radio keeps about 40 routes itself, and stops reporting them.
        private const int HighRamConcentrator = 0x40;
        private const int S2CoordinatorApiImage = 0x21;
        private const int Attempts = 3;
        private const int Query = -1;

        private static int[] Steps;

        private readonly RadioLine _line;
        private readonly RadioCall _call;
        private int _step;
        private int _value;
        private int _attemptsLeft;
        private int _serialHigh;
        private int _address16;
        private bool _coordinatorByRole;

        public RadioSetup(RadioLine line)
        {
            _line = line;
            _call = new RadioCall(OnReply);
        }

        public RadioInfo Info { get; private set; }

        public string Problem { get; private set; }

        public bool IsDone => _step == Steps.Length;

        public static void FillTables()
        {
            Steps = new int[]
            {
                At.Hardware, At.Firmware, At.SerialHigh, At.SerialLow, At.NetworkAddress, At.CoordinatorEnable, At.Association,
                At.Encryption, At.JoinTime, At.DiscoverTime, At.Compatibility, At.ApiOptions, At.DeviceOptions, At.ManyToOneTime,
            };
        }

        public void Begin()
        {
            Info = new RadioInfo();
            Problem = null;
            _address16 = Zigbee.CoordinatorAddress16;
            GoTo(0);
        }

        public void Poll(long nowMs)
        {
            if (_call.IsOpen || IsDone || Problem != null)
            {
                return;
            }

            if (_attemptsLeft-- == 0)
            {
                Problem = "The radio stopped answering at AT" + At.Name(Steps[_step]) + ". Check its power and wiring.";
            }
            else if (_value == Query)
            {
                _line.Query(_call, Steps[_step], nowMs);
            }
            else
            {
                _line.Set(_call, Steps[_step], _value, nowMs);
            }
        }

        private void GoTo(int step)
        {
            _step = step;
            _attemptsLeft = Attempts;
            int command = IsDone ? 0 : Steps[step];
            _value = command == At.ApiOptions ? ExplicitFrames : command == At.ManyToOneTime ? ManyToOnePeriod : Query;

            // Series 2 takes its role from the firmware image, and has no concentrator option.
            bool isAbsent = (command == At.CoordinatorEnable || command == At.DeviceOptions) && Info.FamilyOrS2 == RadioFamily.S2;
            if (isAbsent || (command == At.Compatibility && Info.Family != RadioFamily.XBee3))
            {
                GoTo(step + 1);
            }
        }

        private void OnReply(ApiFrame reply, long nowMs)
        {
            if (reply == null)
            {
                return;
            }

            int command = Steps[_step];
            if (command == At.DeviceOptions && _value == Query && reply.HasValue && (reply.Value & HighRamConcentrator) != 0)
            {
                _value = reply.Value & ~HighRamConcentrator;
                _attemptsLeft = Attempts;
                return;
            }

            bool essential = command == At.ApiOptions || command == At.ManyToOneTime || command == At.SerialLow;
            if (essential && reply.Status != Zigbee.Ok)
            {
                Problem = "The radio refuses AT" + At.Name(command) + ". It needs Zigbee firmware with API support.";
            }
            else if (reply.HasValue && _value == Query)
            {
                Problem = Learn(command, reply.Value);
            }

            if (Problem == null)
            {
                GoTo(_step + 1);
            }
        }

        /// <summary>Returns what is wrong with the radio, if this answer shows something.</summary>
        private string Learn(int command, int value)
        {
            switch (command)
            {
                case At.Hardware:
                    Info.Hardware = value;
                    break;
                case At.Firmware:
                    return LearnFirmware(value);
                case At.SerialHigh:
                    _serialHigh = value;
                    break;
                case At.SerialLow:
                    Info.Address = Bytes.Join(_serialHigh, value);
                    break;
                case At.NetworkAddress:
                    _address16 = value;
                    break;
                case At.CoordinatorEnable:
                    _coordinatorByRole = value == 1;
                    break;
                case At.Association:
                    return CheckRole(value);
                case At.Encryption:
                    Info.Encryption = value;
                    break;
                case At.JoinTime:
                    Info.JoinTime = value;
                    break;
                case At.Compatibility:
                    Info.Compatibility = value;
                    break;
                case At.DiscoverTime:
                    Info.DiscoverTimeMs = (value & 0xFF) * 100;
                    break;
            }

            return null;
        }

        private string LearnFirmware(int firmware)
        {
            RadioFamily byHardware = RadioFamily.OfHardware(Info.Hardware);
            Info.Firmware = firmware;
            Info.Family = RadioFamily.OfFirmware(firmware);
            _coordinatorByRole = Info.Family == RadioFamily.S2 && firmware >> 8 == S2CoordinatorApiImage;
            return byHardware == null || byHardware == Info.Family
                ? null
                : "The radio's firmware " + Hex.Of16(firmware) + " is not Zigbee. Load the Zigbee firmware with XCTU.";
        }

        private string CheckRole(int association)
        {
            if (_address16 == Zigbee.CoordinatorAddress16 && association == 0)
            {
                return null;
            }

            if (_coordinatorByRole && association != 0)
            {
                return "The coordinator has not formed its network yet (AI=" + Hex.Of16(association).Substring(2)
                    + "). If this lasts, check its SC and ID settings.";
            }

            return Info.FamilyOrS2 == RadioFamily.S2
                ? "The radio is not a coordinator (firmware " + Hex.Of16(Info.Firmware)
                    + "). Load the Coordinator API firmware, 21xx, with XCTU."
                : "The radio is not a coordinator. Set it up as one with 'ceibo radio', which sets CE=1.";
        }
    }
}
