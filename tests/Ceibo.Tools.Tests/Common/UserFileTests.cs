using System.Text;
using Ceibo.Common;

namespace Ceibo.Tools.Tests.Common;

[TestClass]
public sealed class UserFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ceibo-");

    private string ConfigPath => Path.Combine(folder.FullName, "gateway.json");

    public void Dispose() => folder.Delete(recursive: true);

    [TestMethod]
    public void One_stray_byte_does_not_garble_the_accents_of_a_utf8_file()
    {
        Assert.AreEqual("Peña, Árbol, 2°", TextFile.Decode([.. "Peña, Árbol, 2"u8, 0xB0]));
    }

    [TestMethod]
    [DataRow("utf-8", false)]
    [DataRow("utf-8", true)]
    [DataRow("utf-16le", false)]
    [DataRow("utf-16le", true)]
    [DataRow("utf-16be", false)]
    [DataRow("utf-16be", true)]
    [DataRow("utf-32", true)]
    [DataRow("windows-1252", false)]
    public void Text_is_decoded_from_every_common_encoding(string name, bool marked)
    {
        const string Text = "Señal – 2° 9’ S\n";
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

        Assert.AreEqual(Text, TextFile.Decode([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]));
    }

    [TestMethod]
    public void Editing_a_config_changes_only_the_edited_value()
    {
        const string Before = "{\r\n\t\"model\": {\r\n\t\t\"exponent\": 2.58,\r\n\t\t\"offset_db\": 1.50\r\n\t},\r\n\t\"coordinator\": "
            + "{\r\n\t\t\"name\": \"Árbol <1> °C\"\r\n\t},\r\n"
            + "\t\"gateway\": \"hill\",\r\n\t\"broker\": {\r\n\t\t\"host\": \"127.0.0.1\",\r\n\t\t\"tls\": false\r\n\t}\r\n}\r\n";
        File.WriteAllText(ConfigPath, Before);

        var config = ConfigFile.Load(ConfigPath);
        config.Section("model")["exponent"] = 3.1;
        config.Save();

        Assert.AreEqual(Before.Replace("2.58", "3.1"), File.ReadAllText(ConfigPath));
        Assert.HasCount(1, folder.GetFiles());
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_private_config_behind_a_link_stays_private_and_linked()
    {
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.WriteAllText(ConfigPath, "{}");
        File.SetUnixFileMode(ConfigPath, OwnerOnly);
        var link = File.CreateSymbolicLink(Path.Combine(folder.FullName, "link.json"), ConfigPath);

        TextFile.WriteAtomically(link.FullName, "new");

        Assert.AreEqual("new", File.ReadAllText(ConfigPath));
        Assert.AreEqual(OwnerOnly, File.GetUnixFileMode(ConfigPath));
    }

    [TestMethod]
    [DataRow("{\n// on the hill\n\"a\": 1}", "line 2: rewriting the file would lose its comments")]
    [DataRow("{\n\"a\": }", "line 2: not valid JSON")]
    [DataRow("{\"a\": 1, \"a\": 2}", "not valid JSON")]
    [DataRow("[]", "not a gateway config")]
    public void A_config_that_cannot_be_rewritten_whole_is_refused(string text, string message)
    {
        File.WriteAllText(ConfigPath, text);

        Assert.Contains(message, Assert.ThrowsExactly<InputException>(() => ConfigFile.Load(ConfigPath)).Message);
    }
}
