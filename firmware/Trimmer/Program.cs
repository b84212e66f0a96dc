using Basepoint.Trimmer;

// Each argument is a list with semicolons, as MSBuild writes it.
if (args is not [string folder, string parts, string libraries, string leftOut])
{
    Console.Error.WriteLine("error: expected the output folder, the assemblies to trim, their libraries, and the types to leave out");
    return 2;
}

try
{
    using var image = new ImageParts(List(parts), List(libraries));
    image.Trim(List(leftOut));
    image.Write(folder);
    return 0;
}
catch (ArgumentException fault)
{
    Console.Error.WriteLine("error: " + fault.Message);
    return 1;
}

static string[] List(string items) => items.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
