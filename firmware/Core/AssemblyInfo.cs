using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyVersion("1.0.0.0")]
[assembly: InternalsVisibleTo("Basepoint.Firmware")]

// nanoFramework's test launcher looks for an assembly of this name.
[assembly: InternalsVisibleTo("NFUnitTest")]
