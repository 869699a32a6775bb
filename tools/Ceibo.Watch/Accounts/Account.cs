using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;
using Ceibo.Common;
using Microsoft.AspNetCore.Identity;

namespace Ceibo.Watch.Accounts;

/// <summary>Someone who may sign in to the page.</summary>
/// <param name="PasswordHash">In the salted PBKDF2 format of ASP.NET Core Identity.</param>
internal sealed record Account(string Name, Role Role, string PasswordHash)
{
    public const int MaxNameLength = 64;
    public const int MinPasswordLength = 8;
    public const int MaxPasswordLength = 256;

    private static readonly PasswordHasher<string> Hasher = new();

    /// <summary>Changes with the password. A session holds it, so a new password ends every session of the account.</summary>
    [JsonIgnore]
    public string Stamp => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(PasswordHash)));

    public static Account Create(string name, Role role, string password) => new(CheckName(name), role, Hash(password));

    /// <summary>A colon would end the name in the header with which Prometheus signs in.</summary>
    public static string CheckName(string name) =>
        name.Trim() is { Length: > 0 and <= MaxNameLength } trimmed && !trimmed.Any(letter => char.IsControl(letter) || letter == ':')
            ? trimmed
            : throw new InputException($"An account's name has 1 to {MaxNameLength} characters, and no colon or line break.");

    public static string Hash(string password) =>
        password.Length is >= MinPasswordLength and <= MaxPasswordLength
            ? Hasher.HashPassword("", password)
            : throw new InputException($"A password has {MinPasswordLength} to {MaxPasswordLength} characters.");

    /// <summary>A phone's keyboard capitalises a name and adds a space to it.</summary>
    public bool IsCalled(string name) => Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);

    public bool Accepts(string password) => Hasher.VerifyHashedPassword("", PasswordHash, password) != PasswordVerificationResult.Failed;
}
