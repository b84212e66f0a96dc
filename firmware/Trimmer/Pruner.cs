using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Collections.Generic;

namespace Basepoint.Trimmer;

/// <summary>Takes out of an assembly what is beyond reach, and what only a compiler reads.</summary>
internal static class Pruner
{
    public static void Prune(ModuleDefinition part, Reach reach)
    {
        part.CustomAttributes.Clear();
        Keep(part.Types, type => reach.IsNamed(type) || type.Name == "<Module>");
        foreach (TypeDefinition type in part.Types)
        {
            Prune(type, reach);
        }
    }

    private static void Prune(TypeDefinition type, Reach reach)
    {
        type.Properties.Clear();
        type.Events.Clear();
        Keep(type.Fields, reach.IsNamed);
        Keep(type.Methods, reach.IsNamed);
        Keep(type.NestedTypes, reach.IsNamed);
        foreach (ICustomAttributeProvider marked in Marked(type))
        {
            Keep(marked.CustomAttributes, mark => !mark.AttributeType.IsDefinition);
        }

        // Such a method is called only behind a test for null.
        foreach (MethodDefinition method in type.Methods.Where(method => method.HasBody && !reach.Runs(method)))
        {
            method.Body = new MethodBody(method) { Instructions = { Instruction.Create(OpCodes.Ldnull), Instruction.Create(OpCodes.Throw) } };
        }

        foreach (TypeDefinition nested in type.NestedTypes)
        {
            Prune(nested, reach);
        }
    }

    /// <summary>All that can carry the attributes which the compiler embeds in each assembly.</summary>
    private static IEnumerable<ICustomAttributeProvider> Marked(TypeDefinition type) =>
        [type, .. type.Interfaces, .. type.Fields, .. type.Methods, .. type.Methods.Select(method => method.MethodReturnType), .. type.Methods.SelectMany(method => method.Parameters)];

    private static void Keep<T>(Collection<T> items, Func<T, bool> isWanted)
    {
        foreach (T item in items.Where(item => !isWanted(item)).ToArray())
        {
            items.Remove(item);
        }
    }
}
