using System.Globalization;
using Ceibo.Common;
using Ceibo.Radio;

namespace Ceibo.RadioSetup;

/// <summary>What a radio is, and the part that it plays now.</summary>
internal sealed class RadioIdentity
{
    private readonly int hardware;
    private readonly int firmware;

    public RadioIdentity(AtSession session)
    {
        hardware = Number(session.Query("HV"));
        firmware = Number(session.Query("VR"));
        Address = $"{session.Query("SH")?.PadLeft(8, '0')}{session.Query("SL")?.PadLeft(8, '0')}";
        Family = RadioFamily.OfHardware(hardware);
        ApiMode = Number(session.Query("AP"));
        Baud = session.Baud;
        IsCoordinator = IsSeries2 ? firmware >> 8 is 0x20 or 0x21 : session.Query("CE") == "1";
        Sleeps = Number(session.Query("SM")) != 0;
        DeviceOptions = Family is null || IsSeries2 ? 0 : Number(session.Query("DO"));
        HasCompatibilityOptions = IsXBee3 && session.Query("C8") is not null;
    }

    public string Address { get; }
    public RadioFamily? Family { get; }
    public int ApiMode { get; }
    public int Baud { get; }
    public bool IsCoordinator { get; }
    public bool Sleeps { get; }
    public int DeviceOptions { get; }

    /// <summary>An XBee 3 has C8 from firmware 1009 on.</summary>
    public bool HasCompatibilityOptions { get; }
    public bool IsSeries2 => Family == RadioFamily.S2;
    public bool IsXBee3 => Family == RadioFamily.XBee3;

    private string Model =>
        IsSeries2 ? "XBee Series 2" : IsXBee3 ? "XBee 3" : Family is null ? $"Radio with hardware {hardware:X4}" : "XBee S2C";

    /// <summary>Refuses a radio whose firmware cannot do the job, and names the firmware that can.</summary>
    public void RequireFirmwareFor(Profile profile)
    {
        if (Family is null)
        {
            throw new FailureException(
                $"This module (hardware {hardware:X4}) is not an XBee Series 2, S2C or XBee 3, so there is no profile for it.");
        }

        if (IsSeries2 && !profile.Series2Versions.Contains(firmware >> 8))
        {
            throw new FailureException(
                $"A Series 2 takes its role from its firmware, and this one has {firmware:X4}. "
                    + $"For a {profile.Name}, load {profile.Series2Image} with Digi's XCTU, then run this command again.");
        }

        if (RadioFamily.OfFirmware(firmware) != Family)
        {
            throw new FailureException(
                $"This {Model} has firmware {firmware:X4}, which is not Zigbee. "
                    + "Load the Zigbee firmware with Digi's XCTU, then run this command again.");
        }
    }

    public override string ToString()
    {
        var role = IsCoordinator ? "coordinator" : Sleeps ? "end device" : "router";
        var mode = ApiMode switch { 0 => "transparent mode", 1 or 2 => $"API mode {ApiMode}", _ => $"mode AP={ApiMode}" };
        return $"{Model} {Address}, firmware {firmware:X4}: {role}, {Baud} baud, {mode}";
    }

    public static int Number(string? hex) =>
        int.TryParse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
