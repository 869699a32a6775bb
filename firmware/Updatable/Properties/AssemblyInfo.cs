using System.Reflection;

[assembly: AssemblyTitle("Ceibo gateway firmware for the loader")]
[assembly: AssemblyVersion("1.0.0.0")]
