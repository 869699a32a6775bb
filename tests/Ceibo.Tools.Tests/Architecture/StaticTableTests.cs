using System.Reflection;
using System.Text.RegularExpressions;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Architecture;

/// <summary>A static constructor in a loaded assembly works on a fast machine, and can keep a board from starting.</summary>
[TestClass]
public partial class StaticTableTests
{
    private static Type[] Logic => typeof(Gateway).Assembly.GetTypes();

    // The compiler also makes one for a lambda that captures nothing, in a class called <>c.
    [TestMethod]
    public void The_gateways_logic_has_no_static_constructor() =>
        Assert.AreEqual("", string.Join(", ", Logic.Where(type => type.TypeInitializer is not null)));

    [TestMethod]
    public void Every_static_field_has_been_filled()
    {
        var fields = Logic.SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => !field.IsLiteral)
            .ToList();

        Assert.IsNotEmpty(fields);
        Assert.AreEqual("", string.Join(", ", fields.Where(field => field.GetValue(null) is null)));
    }

    [TestMethod]
    public void The_firmware_gives_no_static_field_a_value_where_it_is_declared()
    {
        var files = Directory.EnumerateFiles(Path.Combine(Repository.Root, "firmware"), "*.cs", SearchOption.AllDirectories);

        Assert.MatchesRegex(StaticWithValue(), "    private static readonly object Gate = new object();");
        Assert.AreEqual("", string.Join(", ", files.Where(file => StaticWithValue().IsMatch(File.ReadAllText(file)))));
    }

    [GeneratedRegex(@"^ +(\w+ )?static [^(=\n]*=(?!>)", RegexOptions.Multiline)]
    private static partial Regex StaticWithValue();
}
