using Mono.Cecil;

namespace Basepoint.Trimmer;

/// <summary>
/// The assemblies of an image. The interpreter keeps a table entry in the heap for every type, method, field and reference that is
/// flashed, used or not, so those that the application cannot reach are taken out.
/// </summary>
internal sealed class ImageParts : IAssemblyResolver
{
    private readonly Dictionary<string, AssemblyDefinition> byName = [];

    /// <param name="parts">What is trimmed. The last is the application; if that has no entry point, all of it is kept.</param>
    /// <param name="libraries">What stays whole, because native code knows its members by their places. None may use a part.</param>
    public ImageParts(IEnumerable<string> parts, IEnumerable<string> libraries)
    {
        Parts = [.. parts.Select(Read)];
        foreach (string library in libraries)
        {
            Read(library);
        }
    }

    public ModuleDefinition[] Parts { get; }

    /// <param name="leftOut">The names of classes that the application promises never to construct.</param>
    /// <exception cref="ArgumentException">One of the names is no class's.</exception>
    public void Trim(IEnumerable<string> leftOut)
    {
        TypeDefinition[] types = [.. Parts.SelectMany(part => part.GetTypes())];
        HashSet<TypeDefinition> absent = [.. leftOut.Select(name => Array.Find(types, type => type.Name == name)
            ?? throw new ArgumentException($"firmware/Assemblies.props leaves out {name}, but there is no such class."))];
        Accessors.Inline(types);

        ModuleDefinition application = Parts[^1];
        var reach = new Reach(Parts, absent);
        reach.Follow(application.EntryPoint is { } entry ? [entry] : application.GetTypes().SelectMany(type => type.Methods));
        foreach (ModuleDefinition part in Parts)
        {
            Pruner.Prune(part, reach);
        }
    }

    public void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (ModuleDefinition part in Parts)
        {
            part.Write(Path.Combine(folder, part.Assembly.Name.Name + ".dll"));
        }
    }

    public AssemblyDefinition Resolve(AssemblyNameReference name) => byName.GetValueOrDefault(name.Name) ?? throw new AssemblyResolutionException(name);

    public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public void Dispose()
    {
        foreach (AssemblyDefinition assembly in byName.Values)
        {
            assembly.Dispose();
        }
    }

    private ModuleDefinition Read(string path)
    {
        AssemblyDefinition assembly = AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this, InMemory = true });
        byName[assembly.Name.Name] = assembly;
        return assembly.MainModule;
    }
}
