using System.Text.Json.Nodes;
using System.Xml.Linq;
using Basepoint.Budget.Metering;
using Basepoint.Tests.Cli;
using Basepoint.Trimmer;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Tests.Firmware;

/// <summary>The image's trimming, on the solution's own device builds of the core and the application.</summary>
public sealed class TrimmerTests : IDisposable
{
    private static readonly string[] LeftOut =
        ((string)XDocument.Load(Path.Combine(Checkout.Root, "firmware", "Assemblies.props")).Descendants("LeftOut").Single().Attribute("Include")!).Split(';');

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Trim_OfTheFirmware_KeepsWhatItCanRunAndLeavesNoLooseEnd(bool isHybrid)
    {
        using ImageParts image = Trimmed(isHybrid ? [] : LeftOut);
        Dictionary<string, TypeDefinition> types = image.Parts.SelectMany(part => part.Types).DistinctBy(type => type.Name).ToDictionary(type => type.Name);
        bool Runs(string type, string method) => types[type].Methods.Any(found => found.Name == method && found.Body.Instructions.Count > 2);

        // These are reached through an interface, a base class and a library.
        Assert.True(Runs("MqttPlantIo", "Send") && Runs("GreyWolves", "Move") && Runs("Stretch", "ToString"));
        Assert.Equal(isHybrid, Runs("SiteDispatch", "Share"));
        Assert.Equal(isHybrid, types.ContainsKey("DayPlanner"));
        Assert.DoesNotContain("DispatchSolver", types.Keys);
        Assert.DoesNotContain(types["LoadedPlant"].Methods, method => method.Name == "get_Cycle");
        Assert.All(image.Parts.SelectMany(part => part.GetMemberReferences()), used => Assert.NotNull(used.Resolve()));
        Assert.All(image.Parts.SelectMany(part => part.GetTypeReferences()), used => Assert.NotNull(used.Resolve()));
    }

    [Fact]
    public void Trim_OfWhatNoInstructionCalls_KeepsAFinalizerAStaticConstructorAndADelegatesTarget()
    {
        const MethodAttributes Special = MethodAttributes.Static | MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;
        static TypeDefinition Job(ImageParts image) => image.Parts[0].GetType("Basepoint.Runtime.CommandJob");
        static void Add(TypeDefinition type, string name, MethodAttributes attributes) =>
            type.Methods.Add(new MethodDefinition(name, attributes, type.Module.TypeSystem.Void) { Body = { Instructions = { Instruction.Create(OpCodes.Ret) } } });

        using ImageParts image = Trimmed([], whole =>
        {
            Add(Job(whole), "Finalize", MethodAttributes.Virtual);
            Add(Job(whole), ".cctor", Special);
            Add(Job(whole), "Unused", MethodAttributes.Virtual);

            // The whole application constructs library classes that have finalizers, which alone would keep the name.
            var reach = new Reach(whole.Parts, []);
            reach.Follow(Job(whole).Methods.Where(method => method.Name == ".ctor"));
            Assert.Contains(Job(whole).Methods, method => method.Name == "Finalize" && reach.Runs(method));
        });
        static string[] Running(TypeDefinition type) => [.. type.Methods.Where(method => method.Body.Instructions[^1].OpCode != OpCodes.Throw).Select(method => method.Name)];

        Assert.Equal([".cctor", "Finalize"], Running(Job(image)).Intersect([".cctor", "Finalize", "Unused"]).Order(StringComparer.Ordinal));
        Assert.Contains("Receive", Running(image.Parts[1].GetType("Basepoint.Firmware.BackgroundLink/Attempt")));
    }

    [Fact]
    public void Trim_WithoutAClassThatIsNotThere_NamesIt() => Assert.Contains("SiteOfOld", Assert.Throws<ArgumentException>(() => Trimmed(["SiteOfOld"])).Message, StringComparison.Ordinal);

    /// <summary>Those in the package cache. The last of a name counts, so the versions that the firmware restores come last.</summary>
    private static string[] Libraries()
    {
        JsonNode assets = JsonNode.Parse(File.ReadAllText(Path.Combine(Checkout.Root, "firmware", "App", "obj", "project.assets.json")))!;
        return
        [
            .. from root in assets["packageFolders"]!.AsObject()
               let packages = new DirectoryInfo(root.Key)
               from package in packages.EnumerateDirectories("nanoframework.*")
               from library in package.EnumerateFiles("*.dll", SearchOption.AllDirectories)
               where library.Directory!.Name == "lib"
               orderby assets["libraries"]!.AsObject().Any(used => library.FullName.Replace('\\', '/').Contains((string)used.Value!["path"]!, StringComparison.Ordinal))
               select library.FullName,
        ];
    }

    /// <summary>As it is read back from the files that were written.</summary>
    private ImageParts Trimmed(string[] leftOut, Action<ImageParts>? edit = null)
    {
        using ModuleDefinition core = InstrumentedImage.ReadDeviceBuild();
        string[] parts = [Path.Combine(folder.Root, core.Name), Path.Combine(folder.Root, "Basepoint.Firmware.dll")];
        using (FileStream file = File.Create(parts[0]))
        {
            typeof(InstrumentedImage).Assembly.GetManifestResourceStream("device-build")!.CopyTo(file);
        }

        File.Copy(Path.Combine(AppContext.BaseDirectory, "Basepoint.Firmware.dll"), parts[1]);
        using (var image = new ImageParts(parts, Libraries()))
        {
            edit?.Invoke(image);
            image.Trim(leftOut);
            image.Write(folder.Root);
        }

        return new ImageParts(parts, Libraries());
    }
}
