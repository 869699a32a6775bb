using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyTitle("Ceibo gateway firmware")]
[assembly: AssemblyVersion("1.0.0.0")]
[assembly: InternalsVisibleTo("Ceibo.Updatable")]
