using System.Reflection;

// Every package requires this version of the loader. Raise it only when a release cannot run under the loaders in the field.
[assembly: AssemblyTitle("Ceibo loader")]
[assembly: AssemblyVersion("1.0.0.0")]
