using System.Buffers.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ceibo.Common;

namespace Ceibo.Watch.Accounts;

/// <summary>The accounts, in a file that <c>ceibo account</c> changes while <c>ceibo watch</c> runs.</summary>
internal sealed class AccountFile(string path)
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter<Role>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
    };

    private volatile Snapshot? cached;

    public string Path => path;

    /// <summary>The accounts as the file has them now. It is parsed again only when its bytes have changed.</summary>
    public IReadOnlyList<Account> Read()
    {
        var bytes = File.Exists(path) || Directory.Exists(path)
            ? TextFile.ReadBytes(path)
            : throw new InputException($"There is no file '{path}'. 'ceibo account add' makes one.");
        var snapshot = cached;
        if (snapshot is null || !snapshot.Bytes.AsSpan().SequenceEqual(bytes))
        {
            cached = snapshot = new Snapshot(bytes, Parse(TextFile.Decode(bytes)));
        }

        return snapshot.Accounts;
    }

    public Account? Find(string name) => Read().FirstOrDefault(account => account.IsCalled(name));

    public Account Get(string name) => Find(name) ?? throw new InputException($"{path} has no account '{name}'.");

    /// <summary>Lets a command refuse a name before it asks for a password.</summary>
    public void CheckIsFree(string name)
    {
        if (File.Exists(path) && Find(name) is { } taken)
        {
            throw new InputException($"{path} already has an account '{taken.Name}'. 'ceibo account password' changes its password.");
        }
    }

    public void Add(Account account)
    {
        CheckIsFree(account.Name);
        Write([.. File.Exists(path) ? Read() : [], account]);
    }

    public void Replace(Account account) => Write([.. Read().Select(other => other.IsCalled(account.Name) ? account : other)]);

    public void Remove(Account account) => Write([.. Read().Where(other => !other.IsCalled(account.Name))]);

    private List<Account> Parse(string json)
    {
        try
        {
            var version = JsonSerializer.Deserialize<Versioned>(json, Format)?.Version;
            if (version != Version)
            {
                throw new InputException($"{path} is an accounts file of version {version}, and this ceibo reads version {Version}.");
            }

            var accounts = JsonSerializer.Deserialize<Content>(json, Format)!.Accounts;
            return accounts.TrueForAll(account => account is not null && Base64.IsValid(account.PasswordHash))
                ? accounts
                : throw new InputException($"An account in {path} has no valid password_hash. Only 'ceibo account' can write one.");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path} is not an accounts file: see line {error.LineNumber + 1}, at {error.Path}. It has a version and accounts, "
                    + "each with a name, a role (viewer or operator) and a password_hash.",
                error);
        }
    }

    private void Write(List<Account> accounts)
    {
        var json = JsonSerializer.Serialize(new Content(Version, accounts), Format) + "\n";

        // A new file takes the mode of a temporary one, which only its owner can read.
        var model = File.Exists(path) ? null : System.IO.Path.GetTempFileName();
        try
        {
            TextFile.WriteAtomically(path, json, permissionsOf: model);
        }
        finally
        {
            if (model is not null)
            {
                File.Delete(model);
            }
        }
    }

    private sealed record Versioned(int Version);

    private sealed record Content(int Version, List<Account> Accounts);

    private sealed record Snapshot(byte[] Bytes, IReadOnlyList<Account> Accounts);
}
