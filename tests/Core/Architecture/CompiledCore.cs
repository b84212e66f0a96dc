using System.Text.Json;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Tests.Architecture;

/// <summary>Reads compiled assemblies, and lists what each type of one uses.</summary>
internal static class CompiledCore
{
    /// <summary>The device build, resolved against the real nanoFramework assemblies.</summary>
    public static ModuleDefinition Device() => Read(Path.Combine(AppContext.BaseDirectory, "Basepoint.Core.Device.dll"));

    /// <summary>A type of this assembly, resolved in the same way, to show that a rule can fail.</summary>
    public static TypeDefinition Sample(Type type) => Read(type.Assembly.Location).GetType(type.FullName!.Replace('+', '/'));

    public static IEnumerable<Instruction> Code(TypeDefinition type) =>
        type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions);

    /// <summary>Every type in its declarations and code, with the element types of arrays and references.</summary>
    public static IEnumerable<TypeReference> TypesUsed(TypeDefinition type)
    {
        IEnumerable<MemberReference?> members =
        [
            type, type.BaseType, .. type.Interfaces.Select(implemented => implemented.InterfaceType), .. type.Fields, .. type.Methods,
            .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Variables.Select(local => local.VariableType)
                .Concat(method.Body.ExceptionHandlers.Select(handler => handler.CatchType))),
            .. Code(type).Select(instruction => instruction.Operand).OfType<MemberReference>(),
        ];
        return members.SelectMany(TypesIn);
    }

    private static IEnumerable<TypeReference> TypesIn(MemberReference? member) => member switch
    {
        TypeSpecification composite => [composite, .. TypesIn(composite.ElementType)],
        TypeReference plain => [plain],
        FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
        MethodReference method => [.. TypesIn(method.DeclaringType), .. TypesIn(method.ReturnType), .. method.Parameters.SelectMany(parameter => TypesIn(parameter.ParameterType))],
        _ => [],
    };

    private static ModuleDefinition Read(string path) => ModuleDefinition.ReadModule(path, new ReaderParameters { InMemory = true, AssemblyResolver = new NanoFrameworkResolver() });

    /// <summary>Takes every library for nanoFramework's own, from the packages that the device build restored.</summary>
    private sealed class NanoFrameworkResolver : DefaultAssemblyResolver
    {
        private readonly AssemblyDefinition coreLibrary = ReadPackage("nanoFramework.CoreLibrary", "mscorlib.dll");
        private readonly AssemblyDefinition math = ReadPackage("nanoFramework.System.Math", "System.Math.dll");

        public override AssemblyDefinition Resolve(AssemblyNameReference name) => name.Name == math.Name.Name ? math : coreLibrary;

        private static AssemblyDefinition ReadPackage(string package, string file)
        {
            using var assets = JsonDocument.Parse(File.ReadAllText(Path.Combine(Checkout.Root, "firmware", "Core", "obj", "project.assets.json")));
            string version = assets.RootElement.GetProperty("libraries").EnumerateObject()
                .Single(library => library.Name.StartsWith(package + "/", StringComparison.Ordinal)).Value.GetProperty("path").GetString()!;
            return AssemblyDefinition.ReadAssembly(assets.RootElement.GetProperty("packageFolders").EnumerateObject()
                .Select(folder => Path.Combine(folder.Name, version, "lib", file)).First(File.Exists));
        }
    }
}
