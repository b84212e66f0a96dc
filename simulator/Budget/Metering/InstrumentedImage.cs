using System.Runtime.CompilerServices;
using Basepoint.Model;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Basepoint.Budget.Metering;

/// <summary>The device build of the core, rewritten to run on the desktop in the desktop build's place and to report to <see cref="Tally"/>.</summary>
internal sealed class InstrumentedImage
{
    private const string MathAssembly = "System.Math";

    private static readonly Lazy<InstrumentedImage> Shipped = new(() => new InstrumentedImage());

    private readonly MethodReference executed;
    private readonly MethodReference allocated;
    private readonly MethodReference dividing;

    private InstrumentedImage()
    {
        using var module = ReadDeviceBuild();
        FlashBytes = FlashSize.Of(module);
        TableBytes = TableSize.Of(module);
        StandInForDesktopBuild(module);
        executed = module.ImportReference(typeof(Tally).GetMethod(nameof(Tally.Executed)));
        allocated = module.ImportReference(typeof(Tally).GetMethod(nameof(Tally.Allocated)));
        dividing = module.ImportReference(typeof(Tally).GetMethod(nameof(Tally.Dividing)));

        MethodDefinition[] methods = [.. module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)];
        MethodNames = [.. methods.Select(method => $"{method.DeclaringType.Name}.{method.Name}")];
        for (int index = 0; index < methods.Length; index++)
        {
            Instrument(methods[index].Body, index);
        }

        using var image = new MemoryStream();
        module.Write(image);
        Bytes = image.ToArray();
    }

    public static InstrumentedImage Instance => Shipped.Value;

    public byte[] Bytes { get; }

    public string[] MethodNames { get; }

    /// <summary>What the core takes of the device's flash, before it was instrumented.</summary>
    public int FlashBytes { get; }

    public int TableBytes { get; }

    /// <summary>The device build as it was compiled.</summary>
    public static ModuleDefinition ReadDeviceBuild() =>
        ModuleDefinition.ReadModule(typeof(Tally).Assembly.GetManifestResourceStream("device-build"), new ReaderParameters { AssemblyResolver = new DesktopResolver() });

    private static void StandInForDesktopBuild(ModuleDefinition module)
    {
        var desktop = typeof(Fleet).Assembly.GetName();
        module.Assembly.Name.Name = desktop.Name;
        module.Assembly.Name.Version = desktop.Version;
        foreach (AssemblyNameReference library in module.AssemblyReferences.Where(library => library.Name == MathAssembly))
        {
            library.Name = "mscorlib";
        }

        MethodReference befriend = module.ImportReference(typeof(InternalsVisibleToAttribute).GetConstructor([typeof(string)]));
        foreach (InternalsVisibleToAttribute friend in Attribute.GetCustomAttributes(typeof(Fleet).Assembly).OfType<InternalsVisibleToAttribute>())
        {
            module.Assembly.CustomAttributes.Add(new CustomAttribute(befriend) { ConstructorArguments = { new(module.TypeSystem.String, friend.AssemblyName) } });
        }
    }

    private void Instrument(MethodBody body, int method)
    {
        body.SimplifyMacros();
        Instruction[] code = [.. body.Instructions];
        HashSet<Instruction> starts = BlockStarts(body);
        ILProcessor editor = body.GetILProcessor();
        int length = 0;
        for (int index = code.Length - 1; index >= 0; index--)
        {
            Instruction instruction = code[index];
            bool startsBlock = starts.Contains(instruction);
            length++;
            InsertAfter(editor, instruction, Aftermath(instruction));
            Instruction[] before =
            [
                .. startsBlock ? CountBlock(method, length) : [],
                .. CallsMath(instruction) ? RoundArguments(body, (MethodReference)instruction.Operand) : [],
                .. instruction.OpCode.Code is Code.Div or Code.Rem ? CheckDivisor() : [],
            ];
            InsertBefore(editor, instruction, before);
            length = startsBlock ? 0 : length;
        }

        body.OptimizeMacros();
    }

    private Instruction[] CountBlock(int method, int length) =>
        [Instruction.Create(OpCodes.Ldc_I4, method), Instruction.Create(OpCodes.Ldc_I4, length), Instruction.Create(OpCodes.Call, executed)];

    private Instruction[] CheckDivisor() => [Instruction.Create(OpCodes.Dup), Instruction.Create(OpCodes.Conv_R8), Instruction.Create(OpCodes.Call, dividing)];

    private Instruction[] Aftermath(Instruction instruction)
    {
        if (CallsMath(instruction) && IsDouble(((MethodReference)instruction.Operand).ReturnType))
        {
            return RoundThroughFloat();
        }

        return Allocates(instruction) ? [Instruction.Create(OpCodes.Dup), Instruction.Create(OpCodes.Call, allocated)] : [];
    }

    private static bool Allocates(Instruction instruction) =>
        instruction.OpCode == OpCodes.Newarr
        || (instruction.Operand is MethodReference method
            && (instruction.OpCode == OpCodes.Newobj
                ? !method.DeclaringType.IsValueType
                : instruction.OpCode.FlowControl == FlowControl.Call && method is not MethodDefinition && method.ReturnType.MetadataType == MetadataType.String));

    // The ESP32 computes every System.Math function in float, and a swarm's path depends on those digits.
    private static bool CallsMath(Instruction instruction) =>
        instruction.OpCode == OpCodes.Call && ((MethodReference)instruction.Operand).DeclaringType.FullName == MathAssembly;

    private static List<Instruction> RoundArguments(MethodBody body, MethodReference function)
    {
        var code = new List<Instruction>();
        foreach (ParameterDefinition parameter in function.Parameters)
        {
            var argument = new VariableDefinition(parameter.ParameterType);
            body.Variables.Add(argument);
            code.Insert(0, Instruction.Create(OpCodes.Stloc, argument));
            code.AddRange([Instruction.Create(OpCodes.Ldloc, argument), .. IsDouble(parameter.ParameterType) ? RoundThroughFloat() : []]);
        }

        return code;
    }

    private static bool IsDouble(TypeReference type) => type.MetadataType == MetadataType.Double;

    private static Instruction[] RoundThroughFloat() => [Instruction.Create(OpCodes.Conv_R4), Instruction.Create(OpCodes.Conv_R8)];

    private static HashSet<Instruction> BlockStarts(MethodBody body)
    {
        HashSet<Instruction> starts = [body.Instructions[0], .. body.ExceptionHandlers.SelectMany(handler => new[] { handler.HandlerStart, handler.FilterStart })];
        foreach (Instruction instruction in body.Instructions)
        {
            if (instruction.OpCode.FlowControl is FlowControl.Branch or FlowControl.Cond_Branch or FlowControl.Return or FlowControl.Throw)
            {
                starts.Add(instruction.Next);
                starts.UnionWith(instruction.Operand switch { Instruction target => [target], Instruction[] targets => targets, _ => [] });
            }
        }

        return starts;
    }

    private static void InsertAfter(ILProcessor editor, Instruction place, Instruction[] code)
    {
        foreach (Instruction instruction in code.Reverse())
        {
            editor.InsertAfter(place, instruction);
        }
    }

    // Branches and handlers point at the instruction's object, so that object becomes the first of the new code.
    private static void InsertBefore(ILProcessor editor, Instruction place, Instruction[] code)
    {
        if (code.Length > 0)
        {
            Instruction moved = Instruction.Create(OpCodes.Nop);
            (moved.OpCode, moved.Operand) = (place.OpCode, place.Operand);
            (place.OpCode, place.Operand) = (code[0].OpCode, code[0].Operand);
            InsertAfter(editor, place, [.. code.Skip(1), moved]);
        }
    }

    /// <summary>Cecil looks up a library's enum to write a constant of it. The desktop's has the same values.</summary>
    private sealed class DesktopResolver : DefaultAssemblyResolver
    {
        public override AssemblyDefinition Resolve(AssemblyNameReference name) => AssemblyDefinition.ReadAssembly(typeof(object).Assembly.Location);
    }
}
