using Ceibo.Update.Packages;

namespace Ceibo.Flashing.Images;

/// <summary>A release that is signed for one gateway.</summary>
internal sealed record Package(PackageHeader Header, byte[] Application);
