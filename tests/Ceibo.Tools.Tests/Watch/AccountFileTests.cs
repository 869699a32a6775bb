using System.Net;
using Ceibo.Common;
using Ceibo.TestSupport;
using Ceibo.Watch.Accounts;

namespace Ceibo.Tools.Tests.Watch;

[TestClass]
public sealed class AccountFileTests
{
    private static readonly string Fixture = Path.Combine(Repository.Root, "tests/Ceibo.Tools.Tests/Watch/Fixtures/accounts-1.json");

    [TestMethod]
    public void The_first_version_of_the_file_opens_and_its_password_is_accepted()
    {
        var ana = new AccountFile(Fixture).Get("ANA MARÍA");

        Assert.AreEqual(("Ana María", Role.Operator), (ana.Name, ana.Role));
        Assert.IsTrue(ana.Accepts("ceibo y guayacán"));
        Assert.IsFalse(ana.Accepts("ceibo y guayacan"));
    }

    [TestMethod]
    [DataRow("""{"version":2,"people":[]}""", "version 2")]
    [DataRow("""{"version":1,"accounts":[{"name":"Ana","role":"admin","password_hash":"AAAA"}]}""", "$.accounts[0].role")]
    [DataRow("""{"version":1,"accounts":[{"name":"Ana","role":"viewer","password_hash":"my password!"}]}""", "no valid password_hash")]
    [DataRow("""{"version":1,"accounts":[{"name":"Ana","role":"viewer"}]}""", "not an accounts file")]
    [DataRow("""{"gateway":"hill"}""", "not an accounts file")]
    [DataRow("", "not an accounts file")]
    public void A_file_that_cannot_be_read_says_why_and_is_never_overwritten(string content, string cause)
    {
        using var folder = new TempFolder();
        var file = new AccountFile(folder.Write("accounts.json", content));

        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => file.Add(new Account("Luis", Role.Viewer, "AAAA"))).Message);
        Assert.AreEqual(content, File.ReadAllText(file.Path));
    }

    [TestMethod]
    [DataRow("ana maría", "long enough", "already has an account 'Ana María'")]
    [DataRow("a:b", "long enough", "no colon")]
    [DataRow(" ", "long enough", "1 to 64 characters")]
    [DataRow("Rosa", "short", "8 to 256 characters")]
    public void A_taken_or_unusable_name_and_a_short_password_are_refused(string name, string password, string cause)
    {
        using var folder = new TempFolder();
        var file = new AccountFile(folder.Write("accounts.json", File.ReadAllText(Fixture)));

        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => file.Add(Account.Create(name, Role.Viewer, password))).Message);
    }

    [TestMethod]
    public async Task Wrong_passwords_from_many_addresses_hold_up_that_name_alone()
    {
        // An empty hash accepts no password, and takes no time to say so.
        using var folder = new TempFolder();
        var file = new AccountFile(folder.Write("accounts.json", File.ReadAllText(Fixture)));
        file.Add(new Account("Rosa", Role.Viewer, ""));
        using var check = new PasswordCheck(file);

        for (var host = 0; host <= PasswordCheck.FailuresByName; host++)
        {
            var attempt = await check.TryAsync("Rosa", "forgotten", IPAddress.Parse($"192.0.2.{host}"), CancellationToken.None);
            Assert.AreEqual((null, host == PasswordCheck.FailuresByName), attempt);
        }

        Assert.IsNotNull((await check.TryAsync("Ana María", "ceibo y guayacán", IPAddress.Loopback, CancellationToken.None)).Account);
    }
}
