using System.IO;
using System.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;
using Mono.Cecil;

/// <summary>Estimates each device assembly's byte code, and fails the build for one that is over the limit.</summary>
public class CheckByteCodeSize : Task
{
    /// <summary>All of the device's sources, compiled as one assembly with portable symbols.</summary>
    [Required]
    public string Assembly { get; set; }

    [Required]
    public ITaskItem[] Projects { get; set; }

    public double Share { get; set; }

    public int Limit { get; set; }

    public override bool Execute()
    {
        using var module = ModuleDefinition.ReadModule(Assembly, new ReaderParameters { ReadSymbols = true, InMemory = true });
        var sizes = module.GetTypes()
            .GroupBy(ProjectOf, type => type.Methods.Where(method => method.HasBody).Sum(method => method.Body.CodeSize));
        foreach (var project in sizes.Where(project => project.Key != null))
        {
            int estimate = (int)(project.Sum() * Share);
            Log.LogMessage(MessageImportance.Normal, $"{project.Key}: about {estimate} bytes of byte code");
            if (estimate > Limit)
            {
                Log.LogError(
                    $"{project.Key} has about {estimate} bytes of byte code, and the limit is {Limit}. Move a folder to another assembly.");
            }
        }

        return !Log.HasLoggedErrors;
    }

    // A project's folder may hold another's, so the deepest counts.
    private string ProjectOf(TypeDefinition type)
    {
        string source = type.Methods.SelectMany(method => method.DebugInformation.SequencePoints).FirstOrDefault()?.Document.Url;
        return Projects.Select(project => project.GetMetadata("FullPath"))
            .Where(project =>
                source != null && Path.GetFullPath(source).StartsWith(Path.GetDirectoryName(project) + Path.DirectorySeparatorChar))
            .OrderByDescending(project => Path.GetDirectoryName(project).Length)
            .Select(Path.GetFileNameWithoutExtension)
            .FirstOrDefault();
    }
}
