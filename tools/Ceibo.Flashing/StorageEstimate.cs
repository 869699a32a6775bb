using Ceibo.Config;
using Ceibo.Outbox;
using Ceibo.Sensors;
using Ceibo.Update.Packages;

namespace Ceibo.Flashing;

/// <summary>For how long a board's outbox holds the readings of a config's nodes while the uplink is down.</summary>
internal sealed class StorageEstimate(GatewayConfig config, int usualIntervalS)
{
    // A node without sensors in the config is taken for the reference node: two analog pins and a digital one.
    private const int ReferenceValueBytes = 6;

    // The number, the = and the separator that go with a field's key.
    private const int BytesBesideKey = 7;

    /// <summary>The flash sizes that differ in the room that they give.</summary>
    public static int[] FlashSizesMb => [Chip.SmallestFlashMb, 8, 16];

    /// <summary>
    /// The budget that the gateway takes. One with more than the smallest flash has the loader, whose two slots take their
    /// share. A budget in the config cannot be more than the volume has room for.
    /// </summary>
    public int BudgetKb(int flashMb)
    {
        var volumeKb = (Chip.Unknown with { FlashMb = flashMb }).VolumeKb!.Value;
        var roomKb = volumeKb - (flashMb > Chip.SmallestFlashMb ? 2 * PackageHeader.SlotKb : 0);
        return config.Limits.IsOutboxKbGiven ? Math.Min(config.Limits.OutboxKb, roomKb) : OutboxBudget.DefaultKb(roomKb);
    }

    /// <summary>Infinite when the config lists no node.</summary>
    public double Hours(int budgetKb)
    {
        // A file holds only whole records.
        var filesPerHour = config.Nodes.Sum(node => RecordBytes(config.SensorsOf(node))
            .Sum(bytes => 3600.0 / (node.ReportIntervalS > 0 ? node.ReportIntervalS : usualIntervalS)
                / (Segment.MaxBytes / (StoredEvent.Overhead + bytes))));
        return budgetKb * 1024 / Segment.MaxBytes / filesPerHour;
    }

    /// <summary>What one report puts in the outbox: a sample, a serial line, or both.</summary>
    private static IEnumerable<int> RecordBytes(SensorConfig[] sensors)
    {
        var pins = sensors.Where(sensor => sensor.Field is null).ToList();
        if (pins.Count > 0 || sensors.Length == 0)
        {
            var values = pins.Count(pin => !pin.IsDigital) + (pins.Any(pin => pin.IsDigital) ? 1 : 0);
            yield return ReadingRecord.ValuesAt + (sensors.Length == 0 ? ReferenceValueBytes : 2 * values);
        }

        if (pins.Count < sensors.Length)
        {
            yield return ReadingRecord.BodyAt + sensors.Sum(sensor => sensor.Field is null ? 0 : sensor.Field.Length + BytesBesideKey);
        }
    }
}
