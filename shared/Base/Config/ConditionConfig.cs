namespace Ceibo.Config
{
    /// <summary>One test of one sensor.</summary>
    internal sealed class ConditionConfig
    {
        public string Sensor;
        public ConditionKind Kind;

        /// <summary>In the sensor's unit; for a rise, in that unit a minute.</summary>
        public double Threshold;

        /// <summary>How far back past the threshold the value must come to end a raised alarm.</summary>
        public double Hysteresis;

        /// <summary>The shortest time over which a rise is measured.</summary>
        public int WindowS = 60;

        public bool IsEdge => Kind == ConditionKind.RisingEdge || Kind == ConditionKind.FallingEdge;

        /// <summary>The sensor to test on a node with these, or null when it has no such sensor, or one of the wrong sort.</summary>
        public SensorConfig InputAmong(SensorConfig[] sensors)
        {
            SensorConfig sensor = SensorConfig.Named(sensors, Sensor);
            return sensor != null && (sensor.Field != null || sensor.IsDigital == IsEdge) ? sensor : null;
        }
    }
}
