using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Trimmer;

/// <summary>Replaces a call that only reads or writes a field with that access, which frees the method. The interpreter does not check who may see a field.</summary>
internal static class Accessors
{
    public static void Inline(IEnumerable<TypeDefinition> types)
    {
        MethodDefinition[] methods = [.. types.SelectMany(type => type.Methods).Where(method => method.HasBody)];
        Dictionary<MethodDefinition, Instruction> accesses = methods.Where(method => AccessOf(method) != null).ToDictionary(method => method, method => AccessOf(method)!);
        foreach (MethodDefinition caller in methods)
        {
            foreach (Instruction step in caller.Body.Instructions)
            {
                if (step.OpCode.Code is Code.Call or Code.Callvirt && ((MethodReference)step.Operand).Resolve() is { } called && accesses.TryGetValue(called, out Instruction? access))
                {
                    step.OpCode = access.OpCode;
                    step.Operand = caller.Module.ImportReference((FieldReference)access.Operand);
                }
            }
        }
    }

    private static Instruction? AccessOf(MethodDefinition method) =>
        method.IsStatic || method.IsVirtual || method.IsConstructor || method.IsSynchronized ? null
        : (method.Parameters.Count, method.Body.Instructions.Select(step => step.OpCode.Code).ToArray()) switch
        {
            (0, [Code.Ldarg_0, Code.Ldfld, Code.Ret]) or (1, [Code.Ldarg_0, Code.Ldarg_1, Code.Stfld, Code.Ret]) => method.Body.Instructions[^2],
            _ => null,
        };
}
