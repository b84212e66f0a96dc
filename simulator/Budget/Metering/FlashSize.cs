using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Budget.Metering;

/// <summary>Estimates an assembly's size in nanoFramework's own format, which is what is flashed, from that format's record sizes.</summary>
internal static class FlashSize
{
    private const int HeaderBytes = 124;
    private const int TypeBytes = 24;
    private const int MethodBytes = 16;
    private const int FieldBytes = 8;
    private const int ReferenceBytes = 8;
    private const int HandlerBytes = 12;

    public static int Of(ModuleDefinition module)
    {
        TypeDefinition[] types = [.. module.GetTypes()];
        MethodDefinition[] methods = [.. types.SelectMany(type => type.Methods)];
        int signatureBytes = methods.Sum(method => method.Parameters.Count + 1) + Bodies(types).Sum(body => body.Variables.Count);

        return HeaderBytes + (types.Length * TypeBytes) + (methods.Length * MethodBytes) + signatureBytes
            + Fields(types).Sum(field => FieldBytes + field.InitialValue.Length)
            + ((module.GetTypeReferences().Count() + module.GetMemberReferences().Count()) * ReferenceBytes)
            + CodeBytes(types) + TextBytes(types);
    }

    public static int CodeBytes(TypeDefinition[] types) =>
        Bodies(types).Sum(body => body.Instructions.Sum(InstructionBytes) + (body.ExceptionHandlers.Count * HandlerBytes));

    /// <summary>Names and literals.</summary>
    public static int TextBytes(TypeDefinition[] types) => types.Select(type => type.Name)
        .Concat(types.SelectMany(type => type.Methods).Select(method => method.Name))
        .Concat(Fields(types).Select(field => field.Name))
        .Concat(Bodies(types).SelectMany(body => body.Instructions).Select(instruction => instruction.Operand).OfType<string>())
        .Distinct().Sum(text => Encoding.UTF8.GetByteCount(text) + 1);

    private static IEnumerable<MethodBody> Bodies(TypeDefinition[] types) =>
        types.SelectMany(type => type.Methods).Where(method => method.HasBody).Select(method => method.Body);

    private static IEnumerable<FieldDefinition> Fields(TypeDefinition[] types) => types.SelectMany(type => type.Fields).Where(field => !field.IsLiteral);

    // Tokens and long branches take two bytes instead of four.
    private static int InstructionBytes(Instruction instruction) => instruction.OpCode.OperandType switch
    {
        OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineString or OperandType.InlineBrTarget => instruction.GetSize() - 2,
        OperandType.InlineSwitch => 2 + (2 * ((Instruction[])instruction.Operand).Length),
        _ => instruction.GetSize(),
    };
}
