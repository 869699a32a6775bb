using System.Text;
using Ceibo.Json;

namespace Ceibo.Common;

/// <summary>
/// Users' text files come from Notepad, PowerShell and spreadsheets, each with its own encoding.
/// Every command reads and replaces them through this class, so that all accept the same files.
/// </summary>
internal static class TextFile
{
    private const int Windows1252CodePage = 1252;

    public static string Read(string path) => Decode(ReadBytes(path));

    public static byte[] ReadBytes(string path)
    {
        using var file = Open(path);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray();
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

    /// <summary>The gateway's own detector tells UTF-8, UTF-16, UTF-32 and Windows-1252 apart, with or without a mark.</summary>
    public static string Decode(byte[] bytes) =>
        TextEncoding.IsCodePage(bytes) ? DecodeLegacy(bytes) : Encoding.UTF8.GetString(TextEncoding.ToUtf8(bytes));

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
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        while (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        var windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(Windows1252CodePage)!;
        var mixed = new StringBuilder();
        var evidenceOfUtf8 = 0;
        for (var rest = bytes; !rest.IsEmpty;)
        {
            var valid = Rune.DecodeFromUtf8(rest, out var rune, out var length) == System.Buffers.OperationStatus.Done;
            mixed.Append(valid ? rune.ToString() : windows1252.GetString(rest[..length]));
            evidenceOfUtf8 += !valid ? -1 : rune.IsAscii ? 0 : 1;
            rest = rest[length..];
        }

        return evidenceOfUtf8 >= 0 ? mixed.ToString() : windows1252.GetString(bytes);
    }
}
