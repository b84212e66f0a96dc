using System.Text.RegularExpressions;
using System.Xml.Linq;
using Basepoint.Budget.Metering;
using Mono.Cecil;

namespace Basepoint.Tests.Firmware;

/// <summary>The .nfproj files that make the flashed image need tooling that CI lacks, so they are held to the projects that CI does compile.</summary>
public sealed class ImageProjectTests
{
    private const string CoreProject = "firmware/Core/Basepoint.Core.Device.csproj";
    private const string AppProject = "firmware/App/Basepoint.Firmware.csproj";
    private const string SuiteProject = "tests/Device/Board/Basepoint.Device.Suite.csproj";

    // Offsets into an assembly's code and into its text have 16 bits. The margin covers the estimate's error.
    private const int MostTableBytes = ushort.MaxValue * 9 / 10;

    /// <summary>Each may use those before it.</summary>
    private static readonly string[] CoreParts = ["Model", "Solving", "Control", "Runtime"];

    public static TheoryData<string> Parts => [.. CoreParts];

    [Fact]
    public void CoreParts_Together_HoldEachSourceOfTheDeviceBuildOnce()
    {
        string attributes = Path.Combine(Checkout.Root, "firmware", "Core", "AssemblyInfo.cs");

        Assert.All(CoreParts, part => Assert.Contains(attributes, Image(part).Sources));
        Assert.Equal(Sdk(CoreProject).Sources.Order(), CoreParts.SelectMany(part => Image(part).Sources.Except([attributes])).Append(attributes).Order());
    }

    [Theory]
    [InlineData("App", AppProject)]
    [InlineData("Tests", SuiteProject)]
    public void Image_OnTheCore_HasTheSourcesThatCiCompiles(string image, string project)
    {
        Assert.NotEmpty(Image(image).Sources);
        Assert.Equal(Sdk(project).Sources.Order(), Image(image).Sources.Order());
        Assert.Equal(CoreParts, Image(image).Included("ProjectReference").Select(path => Path.GetFileNameWithoutExtension(path)));
    }

    [Theory]
    [InlineData("Model", CoreProject)]
    [InlineData("Solving", CoreProject)]
    [InlineData("Control", CoreProject)]
    [InlineData("Runtime", CoreProject)]
    [InlineData("App", AppProject)]
    [InlineData("Tests", SuiteProject)]
    public void Packages_OfEachImageProject_HaveTheVersionsThatCiCompilesAgainst(string image, string project)
    {
        Dictionary<string, string> central = Versions("Directory.Packages.props", "PackageVersion", "Include", "Version");
        Dictionary<string, string> pinned = Versions($"firmware/Image/{image}/packages.config", "package", "id", "version");

        // Only M2Mqtt uses System.Collections, so nothing here compiles against it.
        Assert.Equal(
            Sdk(project).Included("PackageReference").Select(id => $"{id}.{central[id]}").Order(),
            pinned.Where(package => package.Key != "nanoFramework.System.Collections").Select(package => $"{package.Key}.{package.Value}").Order());
        Assert.Equal(
            pinned.Select(package => $"{package.Key}.{package.Value}").Order(),
            Image(image).Elements("HintPath").Select(path => path.Value.Split('\\')[2]).Distinct().Order());
        Assert.Equal(Sdk(project).Elements("LangVersion").Single().Value, Image(image).Elements("LangVersion").Single().Value);
    }

    [Theory]
    [MemberData(nameof(Parts))]
    public void CorePart_AsANanoFrameworkAssembly_IsWithinTheFormatsLimits(string part)
    {
        using ModuleDefinition core = InstrumentedImage.ReadDeviceBuild();
        string shared = Path.Combine(Checkout.Root, "shared");
        HashSet<string> folders = [.. Image(part).Sources.Select(source => Path.GetRelativePath(shared, source).Split(Path.DirectorySeparatorChar)[0])];
        TypeDefinition[] types = [.. core.GetTypes().Where(type => folders.Contains(Regex.Match(type.FullName, @"^Basepoint\.(\w+)\.").Groups[1].Value))];

        Assert.InRange(FlashSize.CodeBytes(types), 1, MostTableBytes);
        Assert.InRange(FlashSize.TextBytes(types), 1, MostTableBytes);
        Assert.Equal(CoreParts.TakeWhile(earlier => earlier != part), Image(part).Included("ProjectReference").Select(path => Path.GetFileNameWithoutExtension(path)));
    }

    [Fact]
    public void M2Mqtt_InTheFirmware_IsPinnedAndTouchedByOneFile()
    {
        string version = Versions("Directory.Packages.props", "PackageVersion", "Include", "Version")["nanoFramework.M2Mqtt"];

        Assert.Contains($"/{version}/", Sdk(AppProject).Elements("M2MqttFolder").Single().Value, StringComparison.Ordinal);
        Assert.Equal(
            ["M2MqttSession.cs"],
            Sdk(AppProject).Sources.Where(source => File.ReadAllText(source).Contains("nanoFramework.M2Mqtt", StringComparison.Ordinal)).Select(Path.GetFileName));
    }

    [SkippableFact]
    public void M2MqttSession_WhereThePackageIsRestored_IsCompiledAndIsTheEntryPoint()
    {
        const string Reason = "M2MqttSession.cs was not compiled, because nanoFramework.M2Mqtt is not restored";
        using var firmware = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "Basepoint.Firmware.dll"));
        bool hasPackage = firmware.AssemblyReferences.Any(library => library.Name == "nanoFramework.M2Mqtt");
        if (!hasPackage)
        {
            Console.Error.WriteLine("SKIPPED: " + Reason);
        }

        Skip.IfNot(hasPackage, Reason);
        Assert.Equal("M2MqttSession", firmware.EntryPoint.DeclaringType.Name);
    }

    private static ProjectFile Sdk(string path) => new(Path.Combine(Checkout.Root, path));

    private static ProjectFile Image(string name) => new(Path.Combine(Checkout.Root, "firmware", "Image", name, name + ".nfproj"));

    private static Dictionary<string, string> Versions(string path, string element, string id, string version) =>
        XDocument.Load(Path.Combine(Checkout.Root, path)).Descendants(element).ToDictionary(package => (string)package.Attribute(id)!, package => (string)package.Attribute(version)!);
}
