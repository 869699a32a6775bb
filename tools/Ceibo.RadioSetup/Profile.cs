namespace Ceibo.RadioSetup;

/// <summary>A radio's job in the mesh, with the Series 2 firmware that does it.</summary>
internal sealed record Profile(string Name, string Series2Image, params int[] Series2Versions)
{
    public static readonly Profile Coordinator = new("coordinator", "\"ZigBee Coordinator API\" (21xx)", 0x21);
    public static readonly Profile Router = new("router", "\"ZigBee Router AT\" (22xx) or \"ZigBee Router API\" (23xx)", 0x22, 0x23);

    // In transparent mode a sensor would be asleep again before the silence around +++ had passed.
    public static readonly Profile SleepingSensor = new("sleeping-sensor", "\"ZigBee End Device API\" (29xx)", 0x29);

    public static readonly Profile[] All = [Coordinator, Router, SleepingSensor];
}
