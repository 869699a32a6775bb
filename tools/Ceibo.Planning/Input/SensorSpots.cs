using Ceibo.Common;
using Ceibo.Propagation;
using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;

namespace Ceibo.Planning.Input;

/// <summary>Gathers the places that get a sleeping sensor: given points, and even steps along given lines.</summary>
/// <param name="spacingM">The longest step along a line.</param>
/// <param name="takenNames">Those of the other devices.</param>
internal sealed class SensorSpots(double spacingM, IEnumerable<string> takenNames)
{
    public const double DefaultSpacingM = 50;
    public const int MostSensors = 2000;

    // Where two trails meet, or a trail ends at a gate, one sensor serves both.
    private const double SameSpotM = 5;
    private const int LongestStem = 50;

    private readonly HashSet<string> names = new(takenNames, StringComparer.OrdinalIgnoreCase);
    private int trails;

    public List<Device> All { get; } = [];

    public void AddPoints(IEnumerable<Device> points)
    {
        foreach (var point in points)
        {
            Add(point with { Role = DeviceRole.Sensor, Gateway = null });
        }
    }

    /// <returns>How many sensors were added.</returns>
    public int AddTrails(IEnumerable<LineString> lines)
    {
        var before = All.Count;
        foreach (var line in lines.Where(line => !line.IsEmpty))
        {
            var plane = LocalPlane.At(new GeoPoint(line.Coordinate.Y, line.Coordinate.X));
            var metres = plane.ToMetres(line);
            var (path, steps) = (new LengthIndexedLine(metres), Math.Max(1, Math.Ceiling(metres.Length / spacingM)));
            var (stem, number) = (Stem(line.UserData as string, ++trails), 0);
            RequireRoom(steps);
            for (var step = 0; step <= steps; step++)
            {
                var point = path.ExtractPoint(step * metres.Length / steps);
                var position = Units.Rounded(plane.ToDegrees(point.X, point.Y));
                if (!All.Exists(sensor => sensor.Position.DistanceM(position) < Math.Min(SameSpotM, spacingM / 4)))
                {
                    Add(new Device($"{stem} #{++number}", DeviceRole.Sensor, position));
                }
            }
        }

        return All.Count - before;
    }

    private static string Stem(string? name, int number)
    {
        var letters = (name ?? "").EnumerateRunes()
            .Where(letter => !System.Text.Rune.IsControl(letter) && letter.Value is not (0xFFFE or 0xFFFF));
        return Shortened(string.Concat(letters).Trim()) is { Length: > 0 } stem ? stem : $"Trail {number}";
    }

    private static string Shortened(string name) =>
        name.Length <= LongestStem ? name : name[..(char.IsHighSurrogate(name[LongestStem - 1]) ? LongestStem - 1 : LongestStem)];

    private void RequireRoom(double more)
    {
        if (All.Count + more > MostSensors)
        {
            throw new InputException(
                $"The points and lines take more than {MostSensors} sensors, which is the limit. "
                    + "Raise --sensor-spacing, or plan them in parts.");
        }
    }

    private void Add(Device sensor)
    {
        RequireRoom(1);
        var name = sensor.Name;
        for (var copy = 2; !names.Add(name); copy++)
        {
            name = $"{Shortened(sensor.Name)} ({copy})";
        }

        All.Add(sensor with { Name = name });
    }
}
