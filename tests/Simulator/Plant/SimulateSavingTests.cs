using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;
using static Basepoint.Tests.Plant.SmallHybrid;

namespace Basepoint.Tests.Plant;

/// <summary>What `simulate` calls a saving compares like with like.</summary>
public sealed class SimulateSavingTests : IDisposable
{
    private const string Stoppable = "\"mayStop\":true,\"rampDownMwPerH\":3,";

    private readonly ScratchFolder folder = new();

    [Fact]
    public void FollowAdvice_SetsThatOverproduceTogether_SavesNothingAgainstARuleThatAlsoStopsThem()
    {
        JsonObject result = Simulate("\"loadMw\":0.15", "--json").Json;

        // Three sets at their minimum make twice the load for 150 an hour. One set serves it for 65.
        Assert.Equal(150, (double)result["proRataTotalCost"]!, 1e-6);
        Assert.Equal(0.15, (double)result["proRataSurplusMwh"]!, 1e-6);
        Assert.InRange((double)result["ruleTotalCost"]!, 65, 68);
        Assert.InRange((double)result["saving"]! / (double)result["totalCost"]!, -0.02, 0.02);
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(1.2, 3)]
    public void FollowAdvice_StepThatOnlyTheTwinCanServe_ExitsWithThree(double toMw, int exitCode)
    {
        CliRun run = Simulate(FormattableString.Invariant($$"""  "loadMw":0.3,"events":[{"at":"0:40","do":"load","toMw":{{toMw}}}]"""));

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Equal(exitCode == 3, run.Out.Contains("Following the advice lost", StringComparison.Ordinal));
        Assert.Contains("Surplus", run.Out, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();

    private CliRun Simulate(string keys, params string[] more)
    {
        string scenario = folder.Write("s.json", $$"""{"format":1,"hours":1,"case":{{Case("", Set("A"), Set("B", Stoppable), Set("C", Stoppable))}},{{keys}}}""");
        return CliRun.InProcess(["simulate", "--scenario", scenario, "--follow-advice", "--port", "0", .. more]);
    }
}
