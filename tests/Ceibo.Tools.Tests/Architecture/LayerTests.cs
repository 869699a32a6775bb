using System.Reflection;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Architecture;

/// <summary>The desktop builds the gateway's logic as one assembly, where any part could reach any other.</summary>
[TestClass]
public class LayerTests
{
    private static readonly Lazy<List<Use>> Uses = new(LoadUses);

    [TestMethod]
    public void A_folder_of_the_gateways_logic_uses_only_those_below_it() =>
        Assert.AreEqual("", Breaches(Layers.Shared.Select(line => FoldersOf(line).Select(NamespaceOfShared)), use => use.IsShared));

    [TestMethod]
    public void A_library_of_the_command_uses_only_those_below_it() =>
        Assert.AreEqual("", Breaches(Layers.Tools.Select(line => line.Split(' ').Select(name => $"Ceibo.{name}")), use => !use.IsShared));

    [TestMethod]
    public void Layers_in_the_wrong_order_are_caught()
    {
        var upsideDown = Enumerable.Reverse(Layers.Shared).Select(line => FoldersOf(line).Select(NamespaceOfShared));

        Assert.Contains("Ceibo.Uplink.Publisher uses Ceibo.Outbox.EventOutbox", Breaches(upsideDown, use => use.IsShared));
    }

    [TestMethod]
    public void Every_folder_has_its_place_among_the_layers()
    {
        var shared = Layers.Shared.SelectMany(line =>
            FoldersOf(line).Select(folder => $"shared/{line.Split(':')[0]}/{folder}".TrimEnd('.', '/')));
        var tools = Layers.Tools.SelectMany(line => line.Split(' ')).Select(name => $"tools/Ceibo.{name}");
        var onDisk = Sources("shared").Select(path => string.Join('/', path.SkipLast(1).Take(3)))
            .Concat(Sources("tools").Select(path => string.Join('/', path.Take(2))))
            .Distinct();

        Assert.AreEqual("", string.Join(", ", onDisk.Except([.. shared, .. tools, "shared/Properties"])));
    }

    [TestMethod]
    public void A_file_of_the_gateways_logic_has_the_namespace_of_its_folder()
    {
        var astray = Sources("shared").Where(path => path[1] != "Properties")
            .Where(path =>
                !Repository.Read(string.Join('/', path)).Contains($"namespace {NamespaceOfShared(path.Length > 3 ? path[2] : ".")}\n"));

        Assert.AreEqual("", string.Join(", ", astray.Select(path => string.Join('/', path))));
    }

    private static string[] FoldersOf(string line) => line.Split(": ")[1].Split(' ');

    private static string NamespaceOfShared(string folder) => folder == "." ? "Ceibo" : $"Ceibo.{folder}";

    private static IEnumerable<string[]> Sources(string top) =>
        Directory.EnumerateFiles(Path.Combine(Repository.Root, top), "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path).Split(Path.DirectorySeparatorChar))
            .Where(path => !path.Contains("obj"));

    private static string Breaches(IEnumerable<IEnumerable<string>> layers, Func<Use, bool> among)
    {
        var levels = layers.SelectMany((folders, level) => folders.Select(folder => KeyValuePair.Create(folder, level))).ToDictionary();
        var breaches = Uses.Value.Where(among).Where(use =>
            levels.TryGetValue(use.UserFolder, out int user) && levels.TryGetValue(use.UsedFolder, out int used) && used >= user);
        return string.Join('\n', breaches.Select(use => $"{use.User} uses {use.Used}").Distinct());
    }

    private static List<Use> LoadUses()
    {
        var logic = typeof(Gateway).Assembly;
        var libraries = Layers.Tools.SelectMany(line => line.Split(' '))
            .Select(name => System.Reflection.Assembly.Load(new AssemblyName(name == "Cli" ? "ceibo" : $"Ceibo.{name}")));
        var types = new ArchLoader().LoadAssemblies([logic, .. libraries]).Build().Types;
        return
        [
            .. from user in types
               from used in user.Dependencies.Select(dependency => dependency.Target)
               where FolderOf(user) != FolderOf(used)
               select new Use(user.FullName, FolderOf(user), used.FullName, FolderOf(used), user.Assembly.FullName == logic.FullName),
        ];
    }

    // A type parameter has no namespace.
    private static string FolderOf(IType type) => string.Join('.', (type.Namespace?.FullName ?? "").Split('.').Take(2));

    private sealed record Use(string User, string UserFolder, string Used, string UsedFolder, bool IsShared);
}
