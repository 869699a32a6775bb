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

        private const int AnalogPins = 4;
        private const int DigitalPins = 15;
        private const int MaxUnitLength = 16;
        private const int MostDecimals = 6;

        // The HIH-5030 gives supply × (0.00636 × RH + 0.1515), and an XBee's supply is 3.3 V.
        private const double HumiditySlope = 0.00636;
        private const double HumidityZero = 0.1515;
        private const double SupplyMv = 3300;

        private readonly Hashtable _listByText = new Hashtable();

        /// <summary>The section's sensors, or null when it has no list.</summary>
        public SensorConfig[] Read(JsonSection owner)
        {
            if (!owner.Has("sensors"))
            {
                return null;
            }

            string text = owner.Value("sensors").ToString();
            if (!_listByText.Contains(text))
            {
                _listByText[text] = ReadList(owner);
            }

            return (SensorConfig[])_listByText[text];
        }

        private static SensorConfig[] ReadList(JsonSection owner)
        {
            JsonValue[] items = owner.List("sensors", DigitalPins);
            var sensors = new SensorConfig[items.Length];
            for (int i = 0; i < items.Length; i++)
            {
                JsonSection section = owner.Item("sensors", items, i);
                sensors[i] = ReadSensor(section);
                for (int earlier = 0; earlier < i; earlier++)
                {
                    if (PinNumber(sensors[earlier]) == PinNumber(sensors[i]))
                    {
                        throw section.Error("pin", "is taken by " + Spelling.Show(sensors[earlier].Name) + ". ADn and DIOn are one pin.");
                    }

                    if (sensors[earlier].Name == sensors[i].Name)
                    {
                        throw section.Error(
                            "name", "repeats " + Spelling.Show(sensors[i].Name) + ". Give each sensor of a node its own name.");
                    }
                }
            }

            return sensors;
        }

        private static int PinNumber(SensorConfig sensor) =>
            sensor.IsDigital ? sensor.Channel - SensorConfig.FirstDigitalChannel : sensor.Channel;

        private static SensorConfig ReadSensor(JsonSection section)
        {
            section.Allow("pin", "name", "preset", "unit", "scale", "offset", "divider", "decimals", "invert");
            section.Require("pin", "\"AD0\"");
            var sensor = new SensorConfig();
            sensor.Channel = ReadChannel(section);
            ApplyPreset(section, sensor);
            if (sensor.DeviceClass == null)
            {
                section.Require("name", "\"temperature\"");
            }

            sensor.Name = section.Text("name", MaxNameLength) ?? sensor.DeviceClass;
            sensor.Key = JsonText.Quote(sensor.Name) + ":";
            SensorConfig namesake = SensorConfig.Named(new SensorConfig[0], sensor.Name);
            if (namesake != null && namesake.Channel != sensor.Channel)
            {
                throw section.Error("name", "is what readings call another pin. Choose another name.");
            }

            if (sensor.IsDigital)
            {
                section.Allow("pin", "name", "preset", "invert");
                sensor.Invert = section.Flag("invert", false);
                return sensor;
            }

            section.Allow("pin", "name", "preset", "unit", "scale", "offset", "divider", "decimals");
            sensor.Unit = section.Text("unit", MaxUnitLength) ?? sensor.Unit;
            sensor.Scale = section.Number("scale", sensor.Scale, -1000, 1000) * section.Number("divider", 1, 1, 1000);
            sensor.Offset = section.Number("offset", sensor.Offset, -1e6, 1e6);
            for (int decimals = section.Whole("decimals", DecimalsFor(sensor.Scale), 0, MostDecimals); decimals > 0; decimals--)
            {
                sensor.StepsPerUnit *= 10;
            }

            return sensor;
        }

        private static int ReadChannel(JsonSection section)
        {
            string[] pins = new string[AnalogPins + DigitalPins];
            for (int i = 0; i < pins.Length; i++)
            {
                pins[i] = i < AnalogPins ? "AD" + i.ToString() : "DIO" + (i - AnalogPins).ToString();
            }

            int pin = section.Choice("pin", pins);
            return pin < AnalogPins ? pin : pin - AnalogPins + SensorConfig.FirstDigitalChannel;
        }

        private static void ApplyPreset(JsonSection section, SensorConfig sensor)
        {
            string[] presets = { "tmp36", "lm35", "hih5030", "voltage", "pir" };
            int choice = section.Choice("preset", presets);
            if (choice < 0)
            {
                return;
            }

            string preset = presets[choice];
            if (sensor.IsDigital != (preset == "pir"))
            {
                throw section.Error("pin", sensor.IsDigital ? "must be AD0 to AD3 for this preset." : "must be a DIO pin for this preset.");
            }

            if (preset == "pir")
            {
                sensor.DeviceClass = "motion";
            }
            else if (preset == "hih5030")
            {
                Set(sensor, "humidity", "%", 1 / (SupplyMv * HumiditySlope), -HumidityZero / HumiditySlope);
            }
            else if (preset == "voltage")
            {
                Set(sensor, "voltage", "V", 0.001, 0);
            }
            else
            {
                // Both give 10 mV a degree, and the TMP36 adds 500 mV.
                Set(sensor, "temperature", "°C", 0.1, preset == "tmp36" ? -50 : 0);
            }
        }

        private static void Set(SensorConfig sensor, string deviceClass, string unit, double scale, double offset)
        {
            sensor.DeviceClass = deviceClass;
            sensor.Unit = unit;
            sensor.Scale = scale;
            sensor.Offset = offset;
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
    }
}
