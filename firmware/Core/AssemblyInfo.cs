using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyVersion("1.0.0.0")]
[assembly: InternalsVisibleTo("Basepoint.Firmware")]

// A nanoFramework assembly holds at most 64 KB of code, so ../Image flashes the core in four parts.
[assembly: InternalsVisibleTo("Basepoint.Solving")]
[assembly: InternalsVisibleTo("Basepoint.Control")]
[assembly: InternalsVisibleTo("Basepoint.Runtime")]

// nanoFramework's test launcher looks for an assembly of this name.
[assembly: InternalsVisibleTo("NFUnitTest")]
