using Ceibo.Common;
using Ceibo.Planning.Audit;

namespace Ceibo.Planning.Output;

/// <summary>
/// Writes a plan's files. Only the map needs native code and fonts, so the rest is written even where it cannot be drawn.
/// </summary>
internal sealed class PlanFolder(string folder)
{
    private readonly string folder = folder.Length > 0 && !File.Exists(folder)
        ? folder
        : throw new InputException($"--out takes a folder, and '{folder}' is not one.");

    public string ConfigPath => Path.Combine(folder, "gateway.json");

    public void Write(PlanRequest request, AuditReport plan, ConfigFile config, TextWriter progress)
    {
        PlanConfig.Apply(plan, config);
        Directory.CreateDirectory(folder);
        config.SaveAs(ConfigPath);
        TextFile.WriteAtomically(Path.Combine(folder, "plan.geojson"), GeoJsonWriter.Write(request, plan));
        TextFile.WriteAtomically(Path.Combine(folder, "plan.kml"), KmlWriter.Write(request, plan));
        TextFile.WriteAtomically(Path.Combine(folder, "plan.gpx"), GpxWriter.Write(plan.Devices.Select(audited => audited.Device)));
        TextFile.WriteAtomically(Path.Combine(folder, "plan.csv"), SpotTable.Write(plan));
        var map = TryDrawMap(plan, Path.Combine(folder, "map.png"), progress) ? ", map.png" : "";
        progress.WriteLine($"Wrote plan.geojson, plan.kml, plan.gpx, plan.csv{map} and gateway.json to {folder}.");
    }

    private static bool TryDrawMap(AuditReport plan, string path, TextWriter progress)
    {
        try
        {
            File.WriteAllBytes(path, MapPicture.Draw(plan));
            if (!MapPicture.HasFonts)
            {
                progress.WriteLine("warning: The map has no labels, because this machine has no fonts. Install one, such as DejaVu.");
            }

            return true;
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            // The map of an earlier plan would send people to the wrong spots.
            File.Delete(path);
            progress.WriteLine(
                $"warning: There is no map, because the drawing library does not work on this machine "
                    + $"({error.GetBaseException().Message.Split(['\n', '.'])[0]}).");
            return false;
        }
    }
}
