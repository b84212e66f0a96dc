using Mono.Cecil;

namespace Basepoint.Tests.Architecture;

/// <summary>The core's folders depend on each other one way.</summary>
public sealed class DependencyTests
{
    private const string Root = "Basepoint.";

    private static readonly string[] Basics = ["Numerics", "Model", "Formats", "Solving"];

    /// <summary>The stages of a cycle, each of which may use those before it. Control itself puts them together.</summary>
    private static readonly string[] Stages = ["Control.Inputs", "Control.Jobs", "Control.Planning", "Control.Tracking", "Control.Resources", "Control.Reporting"];

    private static readonly Dictionary<string, string[]> MayUse = new(Stages.Select((stage, at) => KeyValuePair.Create(stage, (string[])["Numerics", "Model", "Solving", .. Stages[..at]])))
    {
        ["Numerics"] = [],
        ["Model"] = ["Numerics"],
        ["Formats"] = ["Numerics", "Model"],
        ["Solving"] = ["Numerics", "Model"],
        ["Control"] = ["Numerics", "Model", "Solving", .. Stages],
        ["Horizon"] = [.. Basics, "Control", .. Stages[..^1]],
        ["Devices"] = [.. Basics, "Control.Inputs", "Control.Reporting"],
        ["Protocol"] = [.. Basics, .. Stages, "Horizon"],
        ["Runtime"] = [.. Basics, "Control", .. Stages, "Horizon", "Devices", "Protocol"],
        ["Modbus"] = [.. Basics, "Control", "Control.Inputs", "Control.Reporting", "Devices", "Runtime"],
    };

    [Fact]
    public void Folders_InTheDeviceBuild_DependOneWay()
    {
        using ModuleDefinition core = CompiledCore.Device();

        string[] breaches = [.. Breaches(core)];
        Assert.True(breaches.Length == 0, string.Join('\n', breaches));
    }

    [Theory]
    [InlineData("Basepoint.Formats", "Basepoint.Formats.Stray uses Basepoint.Solving.Planner")]
    [InlineData("Basepoint.Model", "Basepoint.Model.Stray uses Basepoint.Solving.Planner")]
    [InlineData("Basepoint.Control.Inputs", "Basepoint.Control.Inputs.Stray uses Basepoint.Control.Planning.Plan")]
    [InlineData("Basepoint.Devices.Mqtt", "Basepoint.Devices.Mqtt.Stray uses Basepoint.Control.Planning.Plan")]
    [InlineData("Basepoint.Helpers", "Basepoint.Helpers.Stray is in no known folder")]
    public void Folders_WithATypeOutOfPlace_AreReported(string space, string breach)
    {
        using ModuleDefinition core = CompiledCore.Device();
        var stray = new TypeDefinition(space, "Stray", TypeAttributes.Class, core.TypeSystem.Object);
        stray.Fields.Add(new FieldDefinition("planners", FieldAttributes.Private, new ArrayType(core.GetType("Basepoint.Solving.Planner"))));
        stray.Fields.Add(new FieldDefinition("plan", FieldAttributes.Private, core.GetType("Basepoint.Control.Planning.Plan")));
        core.Types.Add(stray);

        Assert.Contains(breach, Breaches(core));
    }

    // The rule reads namespaces, so they must be the folders' names.
    [Fact]
    public void Sources_OfTheCore_AreInTheirFoldersNamespaceAndHaveNoConditions()
    {
        string core = Path.Combine(Checkout.Root, "shared");
        string[] sources = [.. Directory.EnumerateFiles(core, "*.cs", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(core, path))];

        Assert.NotEmpty(sources);
        Assert.All(sources.Where(source => TopFolder(source) is not ("obj" or "bin")), source =>
        {
            string text = File.ReadAllText(Path.Combine(core, source));
            Assert.Matches($@"(?m)^namespace Basepoint\.{Path.GetDirectoryName(source)!.Replace(Path.DirectorySeparatorChar, '.')};", text);
            Assert.DoesNotMatch(@"(?m)^\s*#if", text);
        });
    }

    private static string TopFolder(string path) => path.Split(Path.DirectorySeparatorChar)[0];

    private static IEnumerable<string> Breaches(ModuleDefinition core) => core.GetTypes().SelectMany(type => Folder(type) switch
    {
        null => [],
        string folder when MayUse.TryGetValue(folder, out string[]? allowed) => CompiledCore.TypesUsed(type)
            .Where(used => Folder(used) is string other && other != folder && !allowed.Contains(other))
            .Select(used => $"{type.FullName} uses {used.FullName}"),
        _ => [$"{type.FullName} is in no known folder"],
    }).Distinct();

    /// <summary>Null for a library's type, or one that the compiler added.</summary>
    private static string? Folder(TypeReference type) => type switch
    {
        { DeclaringType: not null } => Folder(type.DeclaringType),
        _ when type.Namespace.StartsWith(Root + "Control.", StringComparison.Ordinal) => type.Namespace[Root.Length..],
        _ when (type.Namespace + ".").StartsWith(Root, StringComparison.Ordinal) => (type.Namespace + ".")[Root.Length..].Split('.')[0],
        _ => null,
    };
}
