using System;
using Ceibo.Storage;

namespace Ceibo.Update.Packages
{
    /// <summary>A version in three parts, as <c>health</c> gives it. nanoFramework's own type cannot be compared.</summary>
    internal sealed class ReleaseNumber
    {
        public const int Bytes = 6;

        // Sixteen bits a part, as in an assembly, with the major one highest.
        private readonly long _parts;

        public ReleaseNumber(Version version)
            : this(((long)version.Major << 32) | ((long)version.Minor << 16) | (long)version.Build)
        {
        }

        private ReleaseNumber(long parts)
        {
            _parts = parts;
        }

        public static ReleaseNumber Read(byte[] bytes, int offset) => new ReleaseNumber(LittleEndian.Read(bytes, offset, Bytes));

        public void Write(byte[] bytes, int offset) => LittleEndian.Write(bytes, offset, Bytes, _parts);

        public bool IsNewerThan(ReleaseNumber other) => _parts > other._parts;

        public override string ToString() => Part(32) + "." + Part(16) + "." + Part(0);

        private string Part(int shift) => ((_parts >> shift) & 0xFFFF).ToString();
    }
}
