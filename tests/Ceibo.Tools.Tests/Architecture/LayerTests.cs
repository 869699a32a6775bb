using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Architecture;

/// <summary>Within one assembly any part could reach any other, and the desktop builds all of the gateway's logic as one.</summary>
[TestClass]
public partial class LayerTests
{
    private static readonly Lazy<List<(IType User, IType Used)>> Uses = new(LoadUses);

    [TestMethod]
    public void A_folder_of_the_gateways_logic_uses_only_those_below_it() => Assert.AreEqual("", Breaches(Layers.Shared));

    [TestMethod]
    public void A_folder_of_the_command_uses_only_those_below_it() =>
        Assert.AreEqual("", string.Concat(Layers.WithinTools.Append(Layers.Tools).Select(Breaches)));

    [TestMethod]
    public void Layers_in_the_wrong_order_are_caught()
    {
        Assert.Contains("Ceibo.Uplink.Publisher uses Ceibo.Outbox.EventOutbox", Breaches(Enumerable.Reverse(Layers.Shared)));
        Assert.Contains("Ceibo.Cli.Run.RunCommand uses Ceibo.Desktop.Hosting.GatewayHost", Breaches(Enumerable.Reverse(Layers.Tools)));
    }

    [TestMethod]
    public void Each_file_of_the_gateways_logic_lies_in_the_folder_that_its_layer_names()
    {
        var folders = Layers.Shared.SelectMany(line => NamespacesOf(line).Select(name => (name, FolderOf(line.Split(':')[0], name))));
        var expected = folders.ToDictionary();

        var astray = Sources("shared")
            .Where(file => !file.Path.StartsWith(expected.GetValueOrDefault(file.Namespace, "?"), StringComparison.Ordinal));

        Assert.AreEqual("", string.Join(", ", astray.Select(file => file.Path)));
    }

    [TestMethod]
    public void Each_file_of_the_command_has_a_layer()
    {
        var levels = LevelsOf(Layers.Tools);

        Assert.AreEqual("", string.Join(", ", Sources("tools").Where(file => Listed(file.Namespace, levels) is null)));
    }

    private static IEnumerable<string> NamespacesOf(string line) =>
        line.Split(": ")[^1].Split(' ').Select(word => word == "." ? "Ceibo" : $"Ceibo.{word}");

    private static string FolderOf(string assembly, string name) =>
        string.Join('/', name.Split('.').Skip(1).Prepend(assembly).Prepend("shared").Distinct()) + "/";

    private static Dictionary<string, int> LevelsOf(IEnumerable<string> lines) =>
        lines.SelectMany((line, level) => NamespacesOf(line).Select(name => (name, level))).ToDictionary();

    // The namespace itself or the nearest one around it, but never the root, which is a layer of its own.
    private static string? Listed(string name, Dictionary<string, int> levels) =>
        levels.ContainsKey(name) ? name : name.Count('.') > 1 ? Listed(name[..name.LastIndexOf('.')], levels) : null;

    private static IEnumerable<(string Path, string Namespace)> Sources(string top) =>
        from file in Directory.EnumerateFiles(Path.Combine(Repository.Root, top), "*.cs", SearchOption.AllDirectories)
        let declaration = NamespaceDeclaration().Match(File.ReadAllText(file))
        where declaration.Success
        select (Path.GetRelativePath(Repository.Root, file).Replace('\\', '/'), declaration.Groups[1].Value);

    private static string Breaches(IEnumerable<string> lines)
    {
        var levels = LevelsOf(lines);
        var breaches =
            from use in Uses.Value
            let user = Listed(use.User.Namespace.FullName, levels)
            let used = Listed(use.Used.Namespace.FullName, levels)
            where user is not null && used is not null && user != used && levels[used] >= levels[user]
            select $"{use.User.FullName} uses {use.Used.FullName}";
        return string.Join('\n', breaches.Distinct());
    }

    private static List<(IType User, IType Used)> LoadUses()
    {
        var libraries = Directory.GetDirectories(Path.Combine(Repository.Root, "tools"))
            .Select(Path.GetFileName)
            .Select(name => System.Reflection.Assembly.Load(name == "Ceibo.Cli" ? "ceibo" : name!));
        return
        [
            .. from user in new ArchLoader().LoadAssemblies([typeof(Gateway).Assembly, .. libraries]).Build().Types
               from used in user.Dependencies.Select(dependency => dependency.Target).Distinct()
               where !used.IsGenericParameter && used.Namespace.FullName.StartsWith("Ceibo", StringComparison.Ordinal)
               select (user, used),
        ];
    }

    [GeneratedRegex(@"^namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex NamespaceDeclaration();
}
