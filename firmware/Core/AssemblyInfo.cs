using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Basepoint.Firmware")]
