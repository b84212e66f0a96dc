using Mono.Cecil;

namespace Basepoint.Tests.Architecture;

/// <summary>Each stage of the cycle writes only its own results.</summary>
public sealed class OwnershipTests
{
    private const string Control = "Basepoint.Control.";

    [Theory]
    [InlineData("Inputs", "PlantImage")]
    [InlineData("Planning", "Plan")]
    [InlineData("Tracking", "Setpoints")]
    public void Result_InTheDeviceBuild_IsWrittenByItsOwnStageAlone(string stage, string result)
    {
        using ModuleDefinition core = CompiledCore.Device();

        MethodDefinition[] writers = [.. WriteFinder.Writers(core.GetTypes(), type => type.FullName == $"{Control}{stage}.{result}")];

        Assert.NotEmpty(writers);
        Assert.Empty(writers.Where(method => method.DeclaringType.Namespace != Control + stage).Select(method => method.FullName));
    }

    [Fact]
    public void Reporting_InTheDeviceBuild_WritesNothingOfTheStagesBeforeIt()
    {
        using ModuleDefinition core = CompiledCore.Device();

        // These two are tools, of which the accounts have their own.
        IEnumerable<MethodDefinition> writers = WriteFinder.Writers(
            core.GetTypes(), type => type.Namespace is Control + "Inputs" or Control + "Planning" or Control + "Tracking" && type.Name is not ("LoadSharer" or "CostModel"));

        Assert.Empty(writers.Where(method => method.DeclaringType.Namespace == Control + "Reporting").Select(method => method.FullName));
    }

    [Fact]
    public void WriteFinder_OnEachWayToWrite_FindsItAndPassesAReader()
    {
        TypeDefinition[] types = [CompiledCore.Sample(typeof(Guarded)), CompiledCore.Sample(typeof(Intruder))];

        IEnumerable<MethodDefinition> writers = WriteFinder.Writers(types, type => type.Name == nameof(Guarded));

        Assert.Equal(
            ["AddsTo", "CopiesInto", "SetsAProperty", "ThroughAField", "ThroughAHelper", "ThroughAResult", "ThroughEitherBranch"],
            writers.Where(method => method.DeclaringType.Name == nameof(Intruder)).Select(method => method.Name).Order(StringComparer.Ordinal));
    }

    private sealed class Guarded
    {
        public readonly double[] Values = new double[2];

        public bool Flag { get; set; }
    }

    private sealed class Intruder(Guarded guarded, double[] own)
    {
        private readonly double[] alias = guarded.Values;

        private double[] Exposed => guarded.Values;

        public void Reads() => Array.Copy(guarded.Values, own, guarded.Flag ? 1 : (int)(own[0] = alias[0]));

        public void AddsTo() => guarded.Values[0] += 1;

        public void CopiesInto() => Array.Copy(own, guarded.Values, 1);

        public void SetsAProperty() => guarded.Flag = true;

        public void ThroughAField() => alias[0] = 1;

        public void ThroughAHelper() => Fill(guarded.Values);

        public void ThroughAResult() => Exposed[0] = 1;

        public void ThroughEitherBranch(bool isOwn)
        {
            double[] chosen = isOwn ? own : guarded.Values;
            chosen[1] = chosen[0];
        }

        private static void Fill(double[] values) => values[0] = 1;
    }
}
