namespace Ceibo.Terrain;

/// <summary>The terrain that the user named, before it is known which part of it to read.</summary>
/// <param name="Path">The elevation file.</param>
/// <param name="AntennaM">Null if the user did not say.</param>
internal sealed record TerrainChoice(string Path, double? AntennaM = null);
