using Ceibo.Contracts;
using Ceibo.TestSupport;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Ceibo.Tools.Tests.Architecture;

[TestClass]
public class DocsTests
{
    private static readonly MarkdownPipeline AsOnGitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private static IEnumerable<string> Pages => new[] { "docs", "hardware", "examples" }
        .SelectMany(folder => Directory.EnumerateFiles(Path.Combine(Repository.Root, folder), "*.md", SearchOption.AllDirectories))
        .Append(Path.Combine(Repository.Root, "README.md"));

    [TestMethod]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist() =>
        Assert.AreEqual("", string.Join('\n', Pages.SelectMany(BrokenLinks)));

    [TestMethod]
    public void A_link_to_a_missing_file_or_heading_is_caught()
    {
        using var folder = new TempFolder();
        var page = folder.Write("page.md", "# Room and wear\n[a](#room-and-wear) [b](#room) [c](gone.md) [d](https://example.org/x.md)");

        CollectionAssert.AreEqual(new[] { "page.md: #room", "page.md: gone.md" }, BrokenLinks(page).ToArray());
    }

    [TestMethod]
    public void The_readme_links_to_every_page()
    {
        var linked = LocalLinks(Path.Combine(Repository.Root, "README.md")).Select(link => link.Path);

        Assert.AreEqual("", string.Join(", ", Pages.Except(linked).Where(page => Path.GetFileName(page) != "README.md")));
    }

    [TestMethod]
    public void Every_kind_of_alarm_has_a_row_on_the_page_of_alarms()
    {
        var page = Repository.Read("docs/alarms.md");
        var kinds = AlarmKind.BuiltIn.Cast<AlarmKind>().Select(kind => kind.Name);

        Assert.AreEqual("", string.Join(", ", kinds.Where(kind => !page.Contains($"\n| `{kind}` |", StringComparison.Ordinal))));
    }

    private static MarkdownDocument Parse(string page) => Markdown.Parse(File.ReadAllText(page), AsOnGitHub);

    private static IEnumerable<(string Url, string Path, string? Heading)> LocalLinks(string page) =>
        from link in Parse(page).Descendants<LinkInline>()
        where !link.Url!.Contains(':')
        let parts = link.Url!.Split('#')
        select (link.Url!, parts[0] == "" ? page : Path.GetFullPath(parts[0], Path.GetDirectoryName(page)!), parts.ElementAtOrDefault(1));

    private static IEnumerable<string> BrokenLinks(string page) =>
        from link in LocalLinks(page)
        where !Path.Exists(link.Path) || (link.Heading is not null && !HeadingsOf(link.Path).Contains(link.Heading))
        select $"{Path.GetFileName(page)}: {link.Url}";

    private static IEnumerable<string?> HeadingsOf(string page) =>
        Parse(page).Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);
}
