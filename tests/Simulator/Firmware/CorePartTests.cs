using System.Text.RegularExpressions;
using System.Xml.Linq;
using Basepoint.Budget.Metering;
using Mono.Cecil;

namespace Basepoint.Tests.Firmware;

/// <summary>The image needs packages that not every feed has, so its table of assemblies is held to the device build of the core.</summary>
public sealed class CorePartTests
{
    // Offsets into an assembly's code and into its text have 16 bits. The margin covers the estimate's error.
    private const int MostTableBytes = ushort.MaxValue * 95 / 100;

    private static readonly (string Name, string[] Folders)[] Table =
    [
        .. XDocument.Load(Path.Combine(Checkout.Root, "firmware", "Assemblies.props")).Descendants("CorePart")
            .Select(part => ((string)part.Attribute("Include")!, ((string)part.Attribute("Folders")!).Split(';'))),
    ];

    public static TheoryData<string> Parts => [.. Table.Select(part => part.Name)];

    [Fact]
    public void Parts_Together_HoldEachFolderOfTheCoreOnce()
    {
        IEnumerable<string?> folders = Directory.GetDirectories(Path.Combine(Checkout.Root, "shared")).Select(Path.GetFileName).Except(["obj", "bin"]);

        Assert.Equal(folders.Order(), Table.SelectMany(part => part.Folders).Order());
        Assert.Empty(Directory.GetFiles(Path.Combine(Checkout.Root, "shared"), "*.cs"));
    }

    [Theory]
    [MemberData(nameof(Parts))]
    public void Part_AsANanoFrameworkAssembly_IsWithinTheFormatsLimits(string name)
    {
        using ModuleDefinition core = InstrumentedImage.ReadDeviceBuild();
        TypeDefinition[] types = TypesOf(core, name);

        Assert.InRange(FlashSize.CodeBytes(types), 1, MostTableBytes);
        Assert.InRange(FlashSize.TextBytes(types), 1, MostTableBytes);
    }

    [Theory]
    [MemberData(nameof(Parts))]
    public void Part_InItsSignaturesAndCode_UsesNoLaterPart(string name)
    {
        using ModuleDefinition core = InstrumentedImage.ReadDeviceBuild();
        string[] later = [.. Table.SkipWhile(part => part.Name != name).Skip(1).SelectMany(part => part.Folders)];
        TypeDefinition[] types = TypesOf(core, name);
        MethodDefinition[] methods = [.. types.SelectMany(type => type.Methods)];
        IEnumerable<MemberReference?> used = methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(step => step.Operand as MemberReference)
            .Concat(methods).Concat(types.SelectMany(type => type.Fields)).Concat(types.Select(type => type.BaseType));

        Assert.DoesNotContain(used, member => member != null && later.Any(folder => member.FullName.Contains($"Basepoint.{folder}.", StringComparison.Ordinal)));
    }

    private static TypeDefinition[] TypesOf(ModuleDefinition core, string name)
    {
        string[] folders = Table.Single(part => part.Name == name).Folders;
        return [.. core.GetTypes().Where(type => folders.Contains(Regex.Match(type.FullName, @"^Basepoint\.(\w+)\.").Groups[1].Value))];
    }
}
