namespace Ceibo.Panel
{
    /// <summary>What the LED shows at rest. Each value is its number of blinks.</summary>
    internal enum GatewayState
    {
        Working = 1,
        UplinkDown,
        AlarmRaised,
        RadioDown,
        ConfigMissing,
        ConfigInvalid,
    }
}
