using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Tests.Architecture;

/// <summary>The compiler and nanoFramework's metadata processor accept things that its interpreter cannot run.</summary>
public sealed class DeviceRuntimeTests
{
    // The interpreter refuses these. It ignores `constrained.`, so that an enum's ToString would differ from the desktop's.
    private static readonly Code[] MissingInstructions =
        [Code.Arglist, Code.Calli, Code.Ckfinite, Code.Constrained, Code.Cpblk, Code.Initblk, Code.Jmp, Code.Localloc, Code.Mkrefany, Code.Readonly, Code.Refanytype, Code.Refanyval];

    private static readonly Dictionary<string, Func<TypeDefinition, IEnumerable<string>>> Rules = new()
    {
        ["generic"] = Generics,
        ["multi-dimensional array"] = type => CompiledCore.TypesUsed(type).Where(used => used is ArrayType { IsVector: false }).Select(used => used.FullName),
        ["missing member"] = type => LibraryMembers(type).Where(member => member.Resolve() is null).Select(member => member.FullName),
        ["missing instruction"] = type => CompiledCore.Code(type).Where(instruction => MissingInstructions.Contains(instruction.OpCode.Code)).Select(instruction => instruction.ToString()),
        ["thread"] = type => CompiledCore.TypesUsed(type).Where(used => used.FullName is "System.Threading.Thread" or "System.Threading.Timer").Select(used => used.FullName),
        ["library number text"] = type => LibraryMembers(type).Where(IsFloatingPointText).Select(member => member.FullName),
    };

    public static TheoryData<string> RuleNames => [.. Rules.Keys];

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void DeviceBuild_UnderEachRule_HasNoBreach(string rule)
    {
        using ModuleDefinition core = CompiledCore.Device();

        Assert.Contains(core.Types, type => type.Name == "Fleet");
        string[] breaches = [.. core.GetTypes().SelectMany(type => Rules[rule](type).Select(use => $"{type.FullName} uses {use}")).Distinct()];
        Assert.True(breaches.Length == 0, string.Join('\n', breaches));
    }

    [Fact]
    public void DeviceBuild_References_OnlyTheCoreLibraryAndMath()
    {
        using ModuleDefinition core = CompiledCore.Device();

        Assert.Equal(["mscorlib 1", "System.Math 1"], core.AssemblyReferences.Select(library => $"{library.Name} {library.Version.Major}"));
    }

    [Theory]
    [InlineData("generic", typeof(GenericClass<>))]
    [InlineData("generic", typeof(GenericMethod))]
    [InlineData("generic", typeof(GenericCall))]
    [InlineData("generic", typeof(HiddenGeneric))]
    [InlineData("multi-dimensional array", typeof(Matrix))]
    [InlineData("missing member", typeof(DesktopMember))]
    [InlineData("missing instruction", typeof(EnumName))]
    [InlineData("thread", typeof(Sleeper))]
    [InlineData("library number text", typeof(NumberText))]
    public void Rule_OnCodeThatBreaksIt_FindsItAndPassesPlainCode(string rule, Type sample)
    {
        Assert.NotEmpty(Rules[rule](CompiledCore.Sample(sample)));
        Assert.Empty(Rules[rule](CompiledCore.Sample(typeof(Plain))));
    }

    private static IEnumerable<string> Generics(TypeDefinition type) =>
    [
        .. CompiledCore.TypesUsed(type).Where(used => used.HasGenericParameters || used.IsGenericInstance).Select(used => used.FullName),
        .. type.Methods.Concat(CompiledCore.Code(type).Select(instruction => instruction.Operand).OfType<MethodReference>())
            .Where(method => method.HasGenericParameters || method.IsGenericInstance).Select(method => method.FullName),
    ];

    private static IEnumerable<MemberReference> LibraryMembers(TypeDefinition type) =>
        CompiledCore.Code(type).Select(instruction => instruction.Operand).OfType<MemberReference>().Where(member => member is not IMemberDefinition);

    // The device's own conversions print -0.000 and lose digits.
    private static bool IsFloatingPointText(MemberReference member) =>
        member.DeclaringType?.FullName is "System.Double" or "System.Single" && member.Name is "ToString" or "Parse" or "TryParse";

    private static class Plain
    {
        public static int Length(double[][] rows, string text) => rows[0].Length + text.Trim().Length;
    }

    private sealed class GenericClass<T>;

    private static class GenericMethod
    {
        public static T Same<T>(T value) => value;
    }

    private static class GenericCall
    {
        public static double[] None() => [];
    }

    private static class HiddenGeneric
    {
        public static double?[] Maybe() => new double?[1];
    }

    private static class Matrix
    {
        public static double[,] Square() => new double[2, 2];
    }

    private static class DesktopMember
    {
        public static string Tidy(string text) => text.ReplaceLineEndings();
    }

    private static class EnumName
    {
        public static string Of(DayOfWeek day) => day.ToString();
    }

    private static class Sleeper
    {
        public static void Wait() => Thread.Sleep(1);
    }

    private static class NumberText
    {
        public static string Of(double value) => value.ToString(System.Globalization.CultureInfo.InvariantCulture);
    }
}
