using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Trimmer;

/// <summary>What a program can reach, by rapid type analysis (Bacon and Sweeney, 1996): a method of an object runs only if its class is ever constructed.</summary>
internal sealed class Reach(ModuleDefinition[] parts, HashSet<TypeDefinition> leftOut)
{
    private readonly HashSet<IMemberDefinition> named = [];
    private readonly HashSet<MethodDefinition> running = [];
    private readonly HashSet<TypeDefinition> constructed = [];

    /// <summary>The names of the virtual methods that are called. Overloads count as one. The collector calls a finalizer, which nanoFramework's Object does not declare.</summary>
    private readonly HashSet<string> slots = ["Finalize"];

    /// <summary>True if code that runs mentions the type or member, which must then exist.</summary>
    public bool IsNamed(IMemberDefinition member) => named.Contains(member);

    public bool Runs(MethodDefinition method) => running.Contains(method);

    public void Follow(IEnumerable<MethodDefinition> roots)
    {
        foreach (MethodDefinition root in roots)
        {
            Name(root);
            Construct(root.IsStatic ? null : root.DeclaringType);
        }

        MethodDefinition[] methods = [.. parts.SelectMany(part => part.GetTypes()).SelectMany(type => type.Methods)];
        while (Array.FindAll(methods, method => !Runs(method) && CanRun(method)) is [_, ..] found)
        {
            Array.ForEach(found, Run);
        }
    }

    private bool CanRun(MethodDefinition method) => method.IsStatic
        ? IsNamed(method.IsConstructor ? method.DeclaringType : method)
        : constructed.Contains(method.DeclaringType)
            && (IsNamed(method) || (method.IsVirtual && slots.Contains(method.Name)) || method.Overrides.Any(slot => slots.Contains(slot.Name)));

    private void Run(MethodDefinition method)
    {
        running.Add(method);
        Name(method);
        if (!method.HasBody)
        {
            return;
        }

        MethodBody body = method.Body;
        foreach (TypeReference? type in body.Variables.Select(local => local.VariableType).Concat(body.ExceptionHandlers.Select(handler => handler.CatchType)))
        {
            Name(type);
        }

        foreach (Instruction step in body.Instructions)
        {
            Name(step.Operand as TypeReference);
            Name((step.Operand as FieldReference)?.Resolve());
            if ((step.Operand as MethodReference)?.Resolve() is { } called)
            {
                Name(called);
                Construct(step.OpCode == OpCodes.Newobj ? called.DeclaringType : null);
                if (called.IsVirtual)
                {
                    slots.Add(called.Name);
                }
            }
        }
    }

    private void Construct(TypeDefinition? type)
    {
        if (type == null || leftOut.Contains(type) || !constructed.Add(type))
        {
            return;
        }

        // A library may call any virtual method that it declares.
        if (!parts.Contains(type.Module))
        {
            slots.UnionWith(type.Methods.Where(method => method.IsVirtual).Select(method => method.Name));
        }

        foreach (TypeReference? parent in Parents(type))
        {
            Construct(parent?.Resolve());
        }
    }

    private void Name(MethodDefinition method)
    {
        if (!named.Add(method))
        {
            return;
        }

        foreach (TypeReference type in method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).Append(method.DeclaringType))
        {
            Name(type);
        }

        foreach (MethodReference slot in method.Overrides)
        {
            Name(slot.Resolve());
        }
    }

    private void Name(FieldDefinition? field)
    {
        if (field != null && named.Add(field))
        {
            Name(field.DeclaringType);
            Name(field.FieldType);
        }
    }

    private void Name(TypeReference? reference)
    {
        if (reference?.Resolve() is not { } type || !parts.Contains(type.Module) || !named.Add(type))
        {
            return;
        }

        foreach (TypeReference? other in Parents(type).Append(type.DeclaringType))
        {
            Name(other);
        }

        // A value exists without a constructor, and its fields are its layout.
        if (type.IsValueType)
        {
            Construct(type);
            foreach (FieldDefinition field in type.Fields)
            {
                Name(field);
            }
        }
    }

    private static IEnumerable<TypeReference?> Parents(TypeDefinition type) => type.Interfaces.Select(face => face.InterfaceType).Append(type.BaseType);
}
