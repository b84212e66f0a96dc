using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Budget;

public sealed class BudgetCommandTests
{
    [Fact]
    public void Budget_AsJson_HasThePromisedFieldsAndRepeatsExactly()
    {
        string[] counts = ["firstAnswerInstructions", "firstAnswerObjective", "proofInstructions", "cycleInstructions", "replanCycles", "heapBytes", "assemblyBytes", "boardHeapBytes", "maxMessagesPerS"];

        JsonObject first = CliRun.AsProcess(["budget", "gaing-6", "--json"]).Json;
        JsonObject second = CliRun.AsProcess(["budget", "gaing-6", "--json", "--profile"]).Json;

        Assert.All(counts, name => Assert.True((double)first[name]! > 0, name));
        Assert.All(counts, name => Assert.Equal((double)first[name]!, (double)second[name]!));
        Assert.InRange((long)first["loadingPeakBytes"]!, (long)first["heapBytes"]!, 2 * (long)first["heapBytes"]!);
        Assert.True((bool)first["fitsWithoutPsram"]!);
        Assert.InRange((long)first["boardHeapBytes"]! - (long)first["heapBytes"]!, 50 * 1024, 70 * 1024);
        Assert.True((long)first["estimatedCycleMs"]! * 100 >= 1.5 * ((long)first["cycleInstructions"]! + (long)first["clientInstructions"]!));
        Assert.NotEmpty(second["profile"]!["cycle"]!.AsObject());
    }

    [Fact]
    public void Budget_ForADemandOutOfReach_ExitsThreeAndLabelsItsEstimates()
    {
        CliRun run = CliRun.AsProcess(["budget", "walters-3", "--demand", "5000", "--solver", "gwo"]);

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("no dispatch meets the demand", run.Out, StringComparison.Ordinal);
        Assert.Matches(@"cycleMs +\d+ or more\. This is an estimate", run.Out);
    }

    [Fact]
    public void Budget_WithASolverThatTheLoopLacks_IsBadInput() =>
        CliRun.InProcess("budget", "gaing-6", "--solver", "mfo").ExpectBadInput("--solver", "mfo-bat");
}
