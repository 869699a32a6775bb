using System.Xml.Linq;
using Ceibo.TestSupport;

namespace Ceibo.Tools.Tests.Hardware;

/// <summary>The dotnet command skips the .nfproj files, so nothing else would notice them falling out of step.</summary>
[TestClass]
public class DeviceProjectTests
{
    [TestMethod]
    [DataRow("shared/Base", "Ceibo.Base")]
    [DataRow("shared/Mesh", "Ceibo.Mesh")]
    [DataRow("shared/Core", "Ceibo.Core")]
    [DataRow("shared/Update", "Ceibo.Update")]
    [DataRow("firmware", "Ceibo.Firmware")]
    [DataRow("firmware/Loader", "Ceibo.Loader")]
    [DataRow("firmware/Updatable", "Ceibo.Updatable")]
    [DataRow("tests/Ceibo.Portable.Tests", "Ceibo.Portable.Tests")]
    [DataRow("tests/Ceibo.DeviceBenchmarks", "Ceibo.DeviceBenchmarks")]
    public void A_project_restores_exactly_the_package_versions_that_it_references(string folder, string project)
    {
        var properties = XDocument.Parse(Repository.Read("nfproj.props"));

        // A hint path is $(Property)\name.dll, and the property is $(NfPackages)\id.version\lib.
        var referenced = Named(XDocument.Parse(Repository.Read($"{folder}/{project}.nfproj")), "Reference")
            .Select(reference => reference.Attribute("HintPath")!.Value.Split('(', ')')[1])
            .Select(property => Named(properties, property).Single().Value.Split('\\')[1])
            .Distinct();
        var restored = Named(XDocument.Parse(Repository.Read($"{folder}/packages.config")), "package")
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}");

        CollectionAssert.AreEquivalent(referenced.ToArray(), restored.ToArray());
    }

    private static IEnumerable<XElement> Named(XDocument document, string name) =>
        document.Descendants().Where(element => element.Name.LocalName == name);
}
