using System.Collections;
using Ceibo.Json;

namespace Ceibo.Config
{
    /// <summary>
    /// Reads <c>sensors</c> lists. Most nodes are wired alike, so a list that was seen before is shared and not read again.
    /// </summary>
    internal sealed class SensorReader
    {
        public const int MaxNameLength = 48;

        /// <summary>Each different list that has been read.</summary>
        public readonly ArrayList Lists = new ArrayList();

        private const int MaxSensors = 32;
        private const int AnalogPins = 4;
        private const int MaxUnitLength = 16;
        private const int MostDecimals = 6;
        private const int HourS = 3600;
        private const int MonthS = 30 * 24 * HourS;

        private readonly string[] _pins =
            "AD0 AD1 AD2 AD3 DIO0 DIO1 DIO2 DIO3 DIO4 DIO5 DIO6 DIO7 DIO8 DIO9 DIO10 DIO11 DIO12 DIO13 DIO14".Split(' ');

        private readonly Hashtable _listByText = new Hashtable();

        // Empty stands for a faulty sensor whose name is not known.
        private readonly ArrayList _faultyNames = new ArrayList();
        private JsonValue _lastValue;
        private SensorConfig[] _lastList;

        /// <summary>Whether a sensor that was refused may be the one of this name, so that a rule on it need not be refused too.</summary>
        public bool MayHaveRefused(string name) => _faultyNames.Contains(name) || _faultyNames.Contains("");

        /// <summary>The section's sensors, or null when it has no list.</summary>
        public SensorConfig[] Read(JsonSection owner)
        {
            JsonValue value = owner.Value("sensors");
            if (value == null || value.IsNull)
            {
                return null;
            }

            // The guard gives one and the same value for a list that is repeated.
            if (value != _lastValue)
            {
                string text = value.ToString();
                _lastValue = value;
                _lastList = (SensorConfig[])_listByText[text];
                if (_lastList == null)
                {
                    _listByText[text] = _lastList = ReadList(owner);
                    Lists.Add(_lastList);
                }
            }

            return _lastList;
        }

        private static int PinNumber(SensorConfig sensor) =>
            sensor.IsDigital ? sensor.Channel - SensorConfig.FirstDigitalChannel : sensor.Channel;

        private static void CheckAgainst(SensorConfig earlier, SensorConfig sensor, JsonSection section)
        {
            if (PinNumber(earlier) == PinNumber(sensor))
            {
                section.Refuse("pin", "is taken by " + Spelling.Show(earlier.Name) + ". ADn and DIOn are one pin.");
            }

            if (earlier.Name == sensor.Name)
            {
                section.Refuse("name", "repeats " + Spelling.Show(sensor.Name) + ". Give each sensor of a node its own name.");
            }
        }

        private static SensorPreset ReadPreset(JsonSection section, SensorConfig sensor)
        {
            int choice = section.Has("preset") ? section.Choice("preset", SensorPreset.Keys()) : -1;
            if (choice < 0)
            {
                return null;
            }

            SensorPreset preset = SensorPreset.All[choice];
            if (sensor.Field != null)
            {
                section.Refuse("preset", "is for a part on a pin. Give a field its name and unit instead.");
            }
            else if (!section.IsFaulty && sensor.IsDigital != (preset.Unit == null))
            {
                section.Refuse("pin", sensor.IsDigital ? "must be AD0 to AD3 for this preset." : "must be a DIO pin for this preset.");
            }

            sensor.DeviceClass = preset.DeviceClass;
            sensor.Unit = preset.Unit;
            sensor.Scale = preset.Unit == null ? sensor.Scale : preset.Scale;
            sensor.Offset = preset.Offset;
            return preset;
        }

        private static void ReadScale(JsonSection section, SensorConfig sensor)
        {
            sensor.Unit = section.Text("unit", MaxUnitLength) ?? sensor.Unit;
            sensor.Scale = section.Number("scale", sensor.Scale, -1000, 1000) * section.Number("divider", 1, 1, 1000);
            sensor.Offset = section.Number("offset", sensor.Offset, -1e6, 1e6);
            int decimals = section.Whole("decimals", sensor.Field != null ? MostDecimals : DecimalsFor(sensor.Scale), 0, MostDecimals);
            sensor.StepsPerUnit = (int)JsonText.PowersOfTen[decimals];
        }

        /// <summary>Enough decimals to show a change of one millivolt, which is about one step of the ADC.</summary>
        private static int DecimalsFor(double scale)
        {
            int decimals = 0;
            for (double step = scale < 0 ? -scale : scale; step < 0.999 && decimals < MostDecimals; step *= 10)
            {
                decimals++;
            }

            return decimals;
        }

        private SensorConfig[] ReadList(JsonSection owner)
        {
            JsonValue[] items = owner.List("sensors", MaxSensors);
            var sound = new ArrayList();
            for (int i = 0; i < items.Length; i++)
            {
                JsonSection section = owner.Item("sensors", items, i);
                SensorConfig sensor = ReadSensor(section, i);
                for (int earlier = section.IsFaulty ? sound.Count : 0; earlier < sound.Count; earlier++)
                {
                    CheckAgainst((SensorConfig)sound[earlier], sensor, section);
                }

                _ = section.IsFaulty ? _faultyNames.Add(sensor.Name ?? "") : sound.Add(sensor);
            }

            if (items.Length == 0 && owner.Value("sensors").ToString() != "[]")
            {
                _faultyNames.Add("");
            }

            var sensors = new SensorConfig[sound.Count];
            sound.CopyTo(sensors);
            return sensors;
        }

        private SensorConfig ReadSensor(JsonSection section, int index)
        {
            section.Allow(
                "pin", "field", "name", "preset", "unit", "scale", "offset", "divider", "decimals", "invert", "stuck_s", "missing_s");
            var sensor = new SensorConfig();
            ReadSource(section, sensor, index);
            SensorPreset preset = ReadPreset(section, sensor);
            if (!section.Has("preset") && !section.Has("field"))
            {
                section.Require("name", "\"temperature\"");
            }

            sensor.Name = section.Text("name", MaxNameLength) ?? sensor.Field ?? sensor.DeviceClass;
            if (!section.IsFaulty)
            {
                CheckName(section, sensor);
                RefuseKeysOfOtherSources(section, sensor);
            }

            sensor.Invert = section.Flag("invert", false);
            ReadScale(section, sensor);

            // The air's temperature always moves. A serial thermometer may print whole degrees, which move less often.
            int stuckS = preset != null ? preset.StuckS : !sensor.IsThermometer ? 0 : sensor.Field == null ? 6 * HourS : 12 * HourS;
            sensor.StuckS = section.Whole("stuck_s", stuckS, 0, MonthS);
            sensor.MissingS = section.Whole("missing_s", SensorConfig.Learnt, 0, MonthS);
            return sensor;
        }

        private static void CheckName(JsonSection section, SensorConfig sensor)
        {
            sensor.Key = JsonText.Quote(sensor.Name) + ":";
            int namesake = SensorConfig.BareChannel(sensor.Name);
            if (namesake >= 0 && namesake != sensor.Channel)
            {
                section.Refuse("name", "is what readings call another pin. Choose another name.");
            }
        }

        private static void RefuseKeysOfOtherSources(JsonSection section, SensorConfig sensor)
        {
            if (sensor.IsDigital)
            {
                section.Allow("pin", "name", "preset", "invert", "stuck_s", "missing_s");
            }
            else if (section.Has("invert") || (sensor.Field != null && section.Has("divider")))
            {
                section.Refuse(section.Has("invert") ? "invert" : "divider", "does not apply to this sort of sensor. Use scale instead.");
            }
        }

        private void ReadSource(JsonSection section, SensorConfig sensor, int index)
        {
            if (!section.Has("field"))
            {
                section.Require("pin", "\"AD0\", or name a \"field\" of the node's serial text");
                int pin = section.Choice("pin", _pins);
                sensor.Channel = pin < AnalogPins ? pin : pin - AnalogPins + SensorConfig.FirstDigitalChannel;
                return;
            }

            sensor.Channel = SensorConfig.FirstFieldChannel + index;
            sensor.Field = section.Text("field", MaxNameLength)?.Trim();
            if (section.Has("pin"))
            {
                section.Refuse("field", "and \"pin\" are both given. A sensor has one or the other.");
            }
            else if (sensor.Field != null && (sensor.Field == "" || sensor.Field.Split("=:;,\"{}\t\r\n".ToCharArray()).Length > 1))
            {
                section.Refuse("field", "must be only the key, as in \"T\" for a line such as T=21.5.");
            }
        }
    }
}
