using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Tests.Architecture;

/// <summary>
/// Finds the methods that may write a type's state: its fields and properties, or the elements of its arrays, also through a
/// local, a parameter, another field or a result that holds one. It follows every such alias until nothing new turns up.
/// </summary>
internal sealed class WriteFinder
{
    private readonly Func<TypeReference, bool> isGuarded;

    /// <summary>The fields, and the methods' results, that may hold a guarded array.</summary>
    private readonly HashSet<string> aliases = [];

    /// <summary>The parameters through which a method writes elements, or that it keeps in a field or returns.</summary>
    private readonly HashSet<(string Method, int Parameter)> written = [];
    private readonly HashSet<(string Method, int Parameter, string Field)> kept = [];
    private readonly HashSet<string> mutators = [];
    private readonly HashSet<MethodDefinition> writers = [];
    private readonly Dictionary<MemberReference, string> names = [];

    private WriteFinder(Func<TypeReference, bool> isGuarded) => this.isGuarded = isGuarded;

    private int Knowledge => aliases.Count + written.Count + kept.Count + mutators.Count;

    public static IEnumerable<MethodDefinition> Writers(IEnumerable<TypeDefinition> types, Func<TypeReference, bool> isGuarded)
    {
        var finder = new WriteFinder(isGuarded);
        MethodDefinition[] methods = [.. types.SelectMany(type => type.Methods).Where(method => method.HasBody)];
        for (int known = -1; known != finder.Knowledge;)
        {
            known = finder.Knowledge;
            Array.ForEach(methods, finder.Follow);
        }

        return finder.writers;
    }

    /// <summary>Walks the code in order. A value is a set of origins, as bits: the lowest for a guarded array, and one for each parameter.</summary>
    private void Follow(MethodDefinition method)
    {
        long[] locals = new long[method.Body.Variables.Count];
        var atTargets = new Dictionary<Instruction, List<long>>();
        for (int pass = 0; pass < 2; pass++)
        {
            List<long> stack = [];
            foreach (Instruction step in method.Body.Instructions)
            {
                stack = atTargets.TryGetValue(step, out List<long>? jumped) ? Merge(jumped, stack) : stack;
                Execute(method, step, stack, locals);
                foreach (Instruction target in step.Operand as Instruction[] ?? (step.Operand is Instruction one ? [one] : []))
                {
                    atTargets[target] = Merge(stack, atTargets.GetValueOrDefault(target, []));
                }

                stack = step.OpCode.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw ? [] : stack;
            }
        }
    }

    private static List<long> Merge(List<long> stack, List<long> other) => [.. stack.Select((value, at) => value | other.ElementAtOrDefault(at))];

    private void Execute(MethodDefinition method, Instruction step, List<long> stack, long[] locals)
    {
        string name = step.OpCode.Name;
        long[] taken = new long[Popped(method, step)];
        for (int at = taken.Length - 1; at >= 0; at--)
        {
            taken[at] = Pop(stack);
        }

        long result = 0;
        if (step.Operand is MethodReference callee && step.OpCode.FlowControl == FlowControl.Call)
        {
            result = Call(method, callee, step.OpCode.Code == Code.Newobj ? [0, .. taken] : taken);
        }
        else if (step.Operand is FieldReference field)
        {
            result = Access(method, name, field, taken);
        }
        else if (name.StartsWith("stelem", StringComparison.Ordinal) || name.StartsWith("stind", StringComparison.Ordinal))
        {
            Write(method, taken[0]);
        }
        else if (name.StartsWith("stloc", StringComparison.Ordinal))
        {
            locals[IndexOf(step)] |= taken[0];
        }
        else if (name == "ret" && taken is [long returned] && (returned & 1) != 0)
        {
            aliases.Add(Name(method));
        }
        else
        {
            result = name.StartsWith("ldloc", StringComparison.Ordinal) ? locals[IndexOf(step)]
                : name.StartsWith("ldarg", StringComparison.Ordinal) ? 2L << IndexOf(step)
                : name is "dup" or "ldelema" or "castclass" ? taken[0] : 0;
        }

        stack.AddRange(Enumerable.Repeat(result, Pushed(step)));
    }

    private long Access(MethodDefinition method, string operation, FieldReference field, long[] taken)
    {
        if (operation is "ldfld" or "ldflda" or "ldsfld")
        {
            return aliases.Contains(Name(field)) || (isGuarded(field.DeclaringType) && (field.FieldType.IsArray || operation == "ldflda")) ? 1 : 0;
        }

        if (operation is "stfld" or "stsfld")
        {
            Keep(method, taken[^1], Name(field));
            Write(method, isGuarded(field.DeclaringType) && !method.IsConstructor ? 1 : 0);
        }

        return 0;
    }

    private long Call(MethodDefinition method, MethodReference callee, long[] arguments)
    {
        if (callee.DeclaringType.FullName == "System.Array" && callee.Name is "Copy" or "CopyTo" or "Clear")
        {
            Write(method, arguments[callee.Name == "Clear" ? 0 : arguments.Length == 5 ? 2 : 1]);
        }

        string name = Name(callee);
        Write(method, mutators.Contains(name) ? 1 : 0);
        for (int at = 0; at < arguments.Length; at++)
        {
            if (arguments[at] != 0)
            {
                Write(method, written.Contains((name, at)) ? arguments[at] : 0);
                kept.Where(entry => entry.Parameter == at && entry.Method == name).ToList().ForEach(entry => Keep(method, arguments[at], entry.Field));
            }
        }

        return aliases.Contains(name) ? 1 : 0;
    }

    private void Write(MethodDefinition method, long origins)
    {
        if (origins == 0)
        {
            return;
        }

        written.UnionWith(Parameters(origins).Select(parameter => (Name(method), parameter)));
        if ((origins & 1) != 0)
        {
            writers.Add(method);
            mutators.UnionWith(isGuarded(method.DeclaringType) && !method.IsConstructor ? [Name(method)] : []);
        }
    }

    private void Keep(MethodDefinition method, long origins, string field)
    {
        kept.UnionWith(Parameters(origins).Select(parameter => (Name(method), parameter, field)));
        aliases.UnionWith((origins & 1) != 0 ? [field] : []);
    }

    // Cecil builds a full name anew each time.
    private string Name(MemberReference member) => names.TryGetValue(member, out string? name) ? name : names[member] = member.FullName;

    private static IEnumerable<int> Parameters(long origins) => origins <= 1 ? [] : Enumerable.Range(0, 32).Where(parameter => (origins & (2L << parameter)) != 0);

    // A handler starts with its exception, which nothing pushed.
    private static long Pop(List<long> stack)
    {
        long top = stack.LastOrDefault();
        stack.RemoveRange(Math.Max(0, stack.Count - 1), Math.Min(1, stack.Count));
        return top;
    }

    private static int IndexOf(Instruction step) => step.Operand switch
    {
        VariableDefinition local => local.Index,
        ParameterDefinition parameter => parameter.Sequence,
        _ => step.OpCode.Name[^1] - '0',
    };

    private static int Popped(MethodDefinition method, Instruction step) => step.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 or StackBehaviour.PopAll => 0,
        StackBehaviour.Varpop when step.Operand is MethodReference callee => callee.Parameters.Count + (callee.HasThis && step.OpCode.Code != Code.Newobj ? 1 : 0),
        StackBehaviour.Varpop => method.ReturnType.MetadataType == MetadataType.Void ? 0 : 1,
        StackBehaviour behaviour => behaviour.ToString().AsSpan().Count('_') + 1,
    };

    private static int Pushed(Instruction step) => step.OpCode.StackBehaviourPush switch
    {
        StackBehaviour.Push0 => 0,
        StackBehaviour.Push1_push1 => 2,
        StackBehaviour.Varpush => ((MethodReference)step.Operand).ReturnType.MetadataType == MetadataType.Void ? 0 : 1,
        _ => 1,
    };
}
