using Mono.Cecil;

namespace Basepoint.Budget.Metering;

/// <summary>Estimates the heap that the interpreter's tables of the core would take, untrimmed and with an assembly to each folder. Modbus is counted apart.</summary>
internal static class TableSize
{
    private const int AssemblyBytes = 200;
    private const int TypeBytes = 8;
    private const int MemberBytes = 2;
    private const int ReferenceBytes = 4;

    public static int Of(ModuleDefinition core) => core.GetTypes().GroupBy(Folder).Where(part => part.Key != "Modbus").Sum(part =>
        AssemblyBytes + part.Sum(type => TypeBytes + (MemberBytes * (type.Methods.Count + type.Fields.Count(field => !field.IsLiteral))))
        + (ReferenceBytes * References(part).Where(used => Folder(used.DeclaringType ?? (TypeReference)used) != part.Key).Distinct().Count()));

    private static IEnumerable<MemberReference> References(IEnumerable<TypeDefinition> types) => types.SelectMany(type => type.Methods)
        .Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(step => step.Operand).OfType<MemberReference>()
        .SelectMany(used => used.DeclaringType is { } owner ? [used, owner] : new[] { used });

    private static string Folder(TypeReference type) => type.FullName.Split('.') is ["Basepoint", string folder, ..] ? folder : "";
}
