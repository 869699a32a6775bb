using System.Text;
using System.Xml;
using Ceibo.Common;

namespace Ceibo.Planning.Input;

/// <summary>
/// Goes through XML once, without holding it. Elements are known without their namespace, of which Google Earth
/// has written several over the years, and a prefix need not be declared: ArcGIS leaves out that of xsi.
/// </summary>
internal sealed class XmlWalk : IDisposable
{
    private const int DeepestNesting = 200;
    private const int LongestText = 16_000_000;

    private readonly char[] chunk = new char[4096];
    private readonly XmlReader reader;
    private readonly string path;

    public XmlWalk(byte[] utf8, string path)
    {
        this.path = path;
        var start = utf8.AsSpan().IndexOf((byte)'<');
        reader = XmlReader.Create(
            new StreamReader(new MemoryStream(utf8, start, utf8.Length - start)),
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CloseInput = true },
            new XmlParserContext(null, new AnyPrefix(), null, XmlSpace.None));
    }

    public int Line => ((IXmlLineInfo)reader).LineNumber;

    public void Dispose() => reader.Dispose();

    /// <summary>Moves to the outermost element, and gives its name.</summary>
    public string Start() => reader.MoveToContent() == XmlNodeType.Element ? reader.LocalName : "";

    /// <summary>Makes sure that nothing follows the outermost element, as in two files that were joined.</summary>
    public void End()
    {
        while (reader.Read())
        {
        }
    }

    public string? Attribute(string name) => reader.GetAttribute(name);

    /// <summary>Stops at each element inside the present one, at any depth, except those that the caller has read meanwhile.</summary>
    public IEnumerable<string> Elements() => Nodes().Where(type => type == XmlNodeType.Element).Select(_ => reader.LocalName);

    /// <summary>All the text inside the present element.</summary>
    public IEnumerable<char> Characters()
    {
        foreach (var _ in Nodes().Where(type => type is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace))
        {
            for (int count; (count = reader.ReadValueChunk(chunk, 0, chunk.Length)) > 0;)
            {
                for (var at = 0; at < count; at++)
                {
                    yield return chunk[at];
                }
            }
        }
    }

    public string Text()
    {
        var text = new StringBuilder();
        foreach (var character in Characters())
        {
            text.Append(text.Length < LongestText ? character : throw Fault($"a text is over the limit of {LongestText:N0} characters"));
        }

        return text.ToString().Trim();
    }

    public InputException Fault(string cause, int? line = null) => new($"{path}, line {line ?? Line}: {cause}.");

    private IEnumerable<XmlNodeType> Nodes()
    {
        var (depth, isEmpty) = (reader.Depth, reader.IsEmptyElement);
        while (!isEmpty && reader.Read() && reader.Depth > depth)
        {
            yield return reader.Depth <= DeepestNesting
                ? reader.NodeType
                : throw Fault($"its elements are nested deeper than the limit of {DeepestNesting}");
        }
    }

    private sealed class AnyPrefix() : XmlNamespaceManager(new NameTable())
    {
        public override string LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? prefix;
    }
}
