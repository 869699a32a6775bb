using System.Buffers;
using System.Text;
using Ceibo.Json;

namespace Ceibo.Common;

/// <summary>
/// Users' text files come from Notepad, PowerShell and spreadsheets, each with its own encoding.
/// Every command reads and replaces them through this class, so that all accept the same files.
/// </summary>
internal static class TextFile
{
    public const int LargestMb = 128;

    private const int LargestBytes = LargestMb << 20;
    private const int Windows1252CodePage = 1252;

    public static string Read(string path) => Decode(ReadBytes(path));

    public static byte[] ReadBytes(string path)
    {
        using var file = Open(path);
        return ReadBytes(file, path, file.CanSeek ? file.Length : 0);
    }

    /// <summary>Reads to the end. With the right length expected, the bytes are not copied again.</summary>
    public static byte[] ReadBytes(Stream stream, string name, long expectedBytes = 0)
    {
        InputException TooLarge() => new($"{name} is over the limit of {LargestMb} MB. Save only the part that is needed.");

        using var bytes = new MemoryStream(expectedBytes <= LargestBytes ? (int)expectedBytes : throw TooLarge());
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            bytes.Write(buffer, 0, bytes.Length + count <= LargestBytes ? count : throw TooLarge());
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    /// <summary>Opens a file even while a spreadsheet holds it open.</summary>
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Name a file.");
        }

        if (!File.Exists(path))
        {
            throw new InputException($"There is no file '{path}'.");
        }

        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    public static string Decode(byte[] bytes) => Encoding.UTF8.GetString(ToUtf8(bytes));

    /// <summary>The gateway's own detector tells UTF-8, UTF-16, UTF-32 and Windows-1252 apart, with or without a mark.</summary>
    public static byte[] ToUtf8(byte[] bytes) =>
        bytes is [> 0 and < 0x80, > 0, ..] && System.Text.Unicode.Utf8.IsValid(bytes) ? bytes
        : IsLegacy(bytes) ? FromLegacy(bytes)
        : TextEncoding.ToUtf8(bytes);

    /// <summary>Whether the text has to be guessed to be Windows-1252.</summary>
    public static bool IsLegacy(byte[] bytes) => !System.Text.Unicode.Utf8.IsValid(bytes) && TextEncoding.IsCodePage(bytes);

    /// <summary>Writes UTF-8 so that a crash or a full disk leaves either the old file or the new one.</summary>
    public static void WriteAtomically(string path, string text, string? permissionsOf = null)
    {
        var target = new FileInfo(path);
        if (target.LinkTarget is not null)
        {
            target = new FileInfo(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }

        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        var original = permissionsOf ?? path;
        if (File.Exists(original) && !OperatingSystem.IsWindows())
        {
            // A config may hold a password, so the copy is never more readable than the original.
            options.UnixCreateMode = File.GetUnixFileMode(original);
        }

        var temporary = $"{target.FullName}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var file = new FileStream(temporary, options))
            {
                file.Write(Encoding.UTF8.GetBytes(text));
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, target.FullName, overwrite: true);
        }
        catch (DirectoryNotFoundException error)
        {
            throw new InputException($"Cannot write {path}: the folder {target.DirectoryName} does not exist.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }

            throw new FailureException($"Cannot write {path}: {error.Message}", error);
        }
    }

    /// <summary>
    /// A UTF-8 file that one old editor has touched keeps its accents. Windows-1252 text is valid UTF-8 only by rare chance.
    /// </summary>
    private static byte[] FromLegacy(ReadOnlySpan<byte> bytes)
    {
        while (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        var evidenceOfUtf8 = 0;
        for (var rest = bytes; rest.IndexOfAnyInRange((byte)0x80, byte.MaxValue) is >= 0 and var at;)
        {
            evidenceOfUtf8 += Rune.DecodeFromUtf8(rest[at..], out _, out var length) == OperationStatus.Done ? 1 : -1;
            rest = rest[(at + length)..];
        }

        var windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(Windows1252CodePage)!;
        using var utf8 = new MemoryStream(bytes.Length + (bytes.Length / 16));
        while (bytes.IndexOfAnyInRange((byte)0x80, byte.MaxValue) is >= 0 and var at)
        {
            var isKept = Rune.DecodeFromUtf8(bytes[at..], out _, out var length) == OperationStatus.Done && evidenceOfUtf8 >= 0;
            utf8.Write(bytes[..at]);
            utf8.Write(isKept ? bytes.Slice(at, length) : Encoding.UTF8.GetBytes(windows1252.GetString(bytes.Slice(at, length))));
            bytes = bytes[(at + length)..];
        }

        utf8.Write(bytes);
        return utf8.ToArray();
    }
}
