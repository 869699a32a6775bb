using System;
using System.Security.Cryptography;
using System.Text;
using Ceibo.Json;
using Ceibo.Storage;
using Ceibo.Update.Loading;

namespace Ceibo.Update.Packages
{
    /// <summary>
    /// What a package says of itself. Its tag covers all of the header, and through the digest every byte of the application.
    /// Nothing that is parsed here may be trusted before <see cref="IsSignedWith"/>.
    /// </summary>
    internal sealed class PackageHeader
    {
        public const int MaxBytes = 2048;

        /// <summary>The room that the volume keeps for each of the two slots.</summary>
        public const int SlotKb = 384;

        public readonly byte[] Bytes;
        public readonly int ApplicationBytes;
        public readonly ReleaseNumber Version;
        public readonly string Gateway;

        /// <summary>Each is an assembly's name, a space and its version in four parts.</summary>
        public readonly string[] Libraries;

        // The mark (7 bytes), the format (1), the digest (32), the application's size (4), the version (3 × 2),
        // lines of ASCII with the gateway's name and then the libraries, and the tag (32).
        private const string Mark = "CEIBOUP";
        private const byte Format = 1;
        private const int FormatAt = 7;
        private const int SizeAt = Slot.DigestAt + Slot.DigestBytes;
        private const int VersionAt = SizeAt + 4;
        private const int TextAt = VersionAt + ReleaseNumber.Bytes;
        private const int TagBytes = Slot.DigestBytes;

        /// <summary>Throws <see cref="BadInputException"/> when the bytes are no header.</summary>
        public PackageHeader(byte[] bytes)
        {
            int textBytes = bytes.Length - TextAt - TagBytes;
            if (textBytes <= 0 || bytes.Length > MaxBytes || Ascii.Read(bytes, 0, FormatAt) != Mark)
            {
                throw NotAPackage();
            }

            if (bytes[FormatAt] != Format)
            {
                throw new BadInputException("The package is in format " + bytes[FormatAt].ToString() + ", and this gateway reads only 1.");
            }

            string[] lines = (Ascii.Read(bytes, TextAt, textBytes) ?? throw NotAPackage()).Split('\n');
            Bytes = bytes;
            ApplicationBytes = LittleEndian.ReadInt32(bytes, SizeAt);
            Version = ReleaseNumber.Read(bytes, VersionAt);
            Gateway = lines[0];
            Libraries = new string[lines.Length - 1];
            Array.Copy(lines, 1, Libraries, 0, Libraries.Length);
            if (ApplicationBytes <= 0)
            {
                throw NotAPackage();
            }
        }

        /// <summary>Tells one package from another. It is the end of the tag, which is no secret.</summary>
        public int Id => LittleEndian.ReadInt32(Bytes, Bytes.Length - 4) & int.MaxValue;

        public static PackageHeader Sign(string gateway, ReleaseNumber version, string[] libraries, byte[] application, byte[] key)
        {
            string lines = gateway;
            foreach (string library in libraries)
            {
                lines += "\n" + library;
            }

            byte[] text = Encoding.UTF8.GetBytes(lines);
            byte[] bytes = new byte[TextAt + text.Length + TagBytes];
            Array.Copy(Encoding.UTF8.GetBytes(Mark), bytes, FormatAt);
            bytes[FormatAt] = Format;
            Array.Copy(Slot.Digest(application), 0, bytes, Slot.DigestAt, Slot.DigestBytes);
            LittleEndian.Write(bytes, SizeAt, 4, application.Length);
            version.Write(bytes, VersionAt);
            Array.Copy(text, 0, bytes, TextAt, text.Length);
            Array.Copy(TagOf(bytes, key), 0, bytes, bytes.Length - TagBytes, TagBytes);
            return new PackageHeader(bytes);
        }

        /// <summary>The header that a slot holds, or null when the file is missing or is none.</summary>
        public static PackageHeader ReadStored(byte[] fileOrNull)
        {
            try
            {
                return fileOrNull == null ? null : new PackageHeader(fileOrNull);
            }
            catch (BadInputException)
            {
                return null;
            }
        }

        public bool IsSignedWith(byte[] key) => Slot.Holds(Bytes, Bytes.Length - TagBytes, TagOf(Bytes, key));

        private static byte[] TagOf(byte[] header, byte[] key) =>
            HMACSHA256.HashData(key, TextEncoding.Slice(header, 0, header.Length - TagBytes));

        private static BadInputException NotAPackage() =>
            new BadInputException("This is not an update package. Send one with ceibo update.");
    }
}
