using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Network;

/// <summary>On the lossless pair the first generator's best output can be worked out by hand, or by a scan.</summary>
public sealed class OpfCommandTests
{
    private const string FirstCost = "2 0 0 3 0.1 10 0 0 0 0";
    private const string SecondCost = "2 0 0 3 0.1 20 0 0 0 0;";

    private static CliRun Opf(string network, params string[] options) => Grids.Run("opf", network, ["--json", "--iterations", "20", .. options]);

    private static string Units(string first) => $$"""
        { "format": 1, "name": "two", "units": [
          { "id": "B", "bus": 2, "minMw": 0, "maxMw": 150, "fuels": [{ "fromMw": 0, "toMw": 150, "cost": { "c1": 20, "c2": 0.1 }, "emissions": { "NOx": { "c2": 0.01 } } }] },
          { "id": "A", "bus": 1, "minMw": 0, "maxMw": 200, {{first}} }] }
        """;

    [Theory]
    [InlineData("mpc", "mpc", 75)]
    [InlineData("1 200 0", "1 60 0", 60)]
    [InlineData("1 200 0", "1 Inf -Inf", 75)]
    [InlineData("1 200 0", "1 30 30", 30)]
    [InlineData("-360 360", "-360 5", 43.577871)] // 500 sin 5°
    [InlineData("0.2 0 0", "0.2 0 50", 49.937461)] // |S| = 1000 sin(δ/2)
    [InlineData(FirstCost, "1 0 0 3 0 0 40 400 200 8400", 40)]
    [InlineData(FirstCost, "1 0 0 3 0 0 40 400 200 4400", 75)]
    [InlineData(FirstCost, "1 0 0 3 0 0 10 450 200 1400", 100)]
    public void Opf_OnThePair_FindsTheKnownOutput(string old, string instead, double firstMw) =>
        Assert.Equal(firstMw, Opf(Grids.Pair.With(old, instead)).ExpectFeasible().Numbers("outputsMw")[0], 0.01);

    [Fact]
    public void Opf_PumpWithReactiveLimitsBothWays_TakesPowerUpToItsPrice()
    {
        CliRun run = Opf(Grids.Pair.With("150 0;", "150 0;\n2 0 0 20 -20 1 100 1 0 -80;").With(SecondCost, SecondCost + "\n2 0 0 2 28 0 0 0 0 0;")).ExpectFeasible();

        Assert.Equal([90, 40, -30], run.Numbers("outputsMw"), (left, right) => Math.Abs(left - right) < 0.01);
        Assert.Contains("no power factor", run.Error);
    }

    [Theory]
    [InlineData(1, 82, 52)]
    [InlineData(0, 80, 80)]
    public void Flow_DcLine_IsAFixedTransferLessItsLoss(int status, double slackMw, double lineMw)
    {
        CliRun run = Grids.Run("opf", Grids.Pair + $"\nmpc.dcline = [1 2 {status} 30 0 0 0 1 1 -50 50 -9 9 -9 9 0.5 0.05];", "--flow-only", "--json");

        Assert.Equal(slackMw, run.Numbers("outputsMw")[0], 1e-5);
        Assert.Equal(lineMw, 500 * Math.Sin(double.DegreesToRadians(-run.Numbers("anglesDeg")[1])), 1e-5);
        Assert.Equal(status == 1, run.Error.Contains("fixed transfer"));
    }

    [Fact]
    public void Opf_DispatchableLoad_TakesPowerUpToItsPriceAtItsPowerFactor()
    {
        CliRun run = Opf(Grids.Pair.With("150 0;", "150 0;\n2 0 0 0 -20 1 100 1 0 -80;").With(SecondCost, SecondCost + "\n2 0 0 2 28 0 0 0 0 0;")).ExpectFeasible();

        Assert.Equal([90, 40, -30], run.Numbers("outputsMw"), (left, right) => Math.Abs(left - right) < 0.01);
        Assert.Equal(-7.5, run.Numbers("outputsMvar")[2], 0.01);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("mfgwo")]
    public void Opf_WideDispatchableLoadOnTheSlackBus_KeepsTheBalance(string solver)
    {
        string network = Grids.Pair.With("150 0;", "150 0;\n1 0 0 0 -75 1 100 1 0 -300;").With(SecondCost, SecondCost + "\n2 0 0 2 28 0 0 0 0 0;");
        CliRun run = Opf(network, "--solver", solver).ExpectFeasible();

        // The generators give 90 and 40 MW, and the load takes 30.
        Assert.Equal(1830, run.Number("objectiveValue"), 1.0);
        Assert.Equal(run.Numbers("outputsMw")[2] / 4, run.Numbers("outputsMvar")[2], 1e-6);
    }

    [Fact]
    public void Opf_UnmetAndCutShort_SaysThatALongerSearchMayHelp()
    {
        string overloaded = Grids.Pair.With("2 2 100", "2 2 370");

        Assert.Contains("--time-limit", Opf(overloaded, "--evaluations", "1").Error, StringComparison.Ordinal);
        Assert.Empty(Opf(overloaded, "--time-limit", "600").Error);
    }

    [Fact]
    public void Opf_PricedReactivePowerOnASharedBus_EqualsTheMarginalCosts()
    {
        const string Free = "\n2 0 0 1 0 0 0 0 0 0;";
        string costs = SecondCost + Free + Free + "\n2 0 0 3 0.1 0 0 0 0 0;\n2 0 0 3 0.3 0 0 0 0 0;";
        double[] mvar = Opf(Grids.Pair.With("2 2 100 0", "2 2 100 40").With("150 0;", "150 0;\n2 0 0 80 -80 1 100 1 0 0;").With(SecondCost, costs)).ExpectFeasible().Numbers("outputsMvar");

        Assert.InRange(mvar[1] + mvar[2], 40, 50);
        Assert.Equal(3, mvar[1] / mvar[2], 0.01);
    }

    [Theory]
    [InlineData(40, 0.2)]
    [InlineData(200, 0.11)]
    [InlineData(25, 0.5)]
    public void Opf_WithValvePoints_MatchesAScan(double amplitude, double frequency)
    {
        string fuels = FormattableString.Invariant($$""" "fuels": [{ "fromMw": 0, "toMw": 200, "cost": { "c1": 10, "c2": 0.1, "valveAmplitude": {{amplitude}}, "valveFrequency": {{frequency}} } }] """);
        double least = Enumerable.Range(0, 1_000_001).Select(step => step / 1e4)
            .Min(mw => (10 * mw) + (0.1 * mw * mw) + Math.Abs(amplitude * Math.Sin(frequency * mw)) + (20 * (100 - mw)) + (0.1 * (100 - mw) * (100 - mw)));

        // With one iteration the swarm finds nothing, so this is the walk over neighbouring lobes.
        CliRun run = Grids.Run("opf", Grids.Pair.With("2 20 0", "2 95 0"), "--json", "--iterations", "1", "--population", "3", "--units", Units(fuels));
        Assert.Equal(least, run.ExpectFeasible().Number("objectiveValue"), 0.01);
    }

    [Theory]
    [InlineData(""" "zonesMw": [[70, 90]], "fuels": [{ "fromMw": 0, "toMw": 200, "cost": { "c1": 10, "c2": 0.1 } }] """, "fuel", 70, 1880)]
    [InlineData(""" "fuels": [{ "fromMw": 0, "toMw": 60, "cost": { "c1": 10, "c2": 0.1 } }, { "fromMw": 60, "toMw": 200, "cost": { "c0": 99, "c1": 10, "c2": 0.1 } }] """, "fuel", 60, 1920)]
    [InlineData(""" "fuels": [{ "fromMw": 0, "toMw": 200, "cost": { "c1": 10, "c2": 0.1 }, "emissions": { "NOx": { "c2": 0.03 } } }] """, "emission", 25, 75)]
    [InlineData(""" "fuels": [{ "fromMw": 0, "toMw": 200, "cost": { "c1": 10, "c2": 0.1 }, "emissions": { "NOx": { "c2": 0.03 } } }] """, "combined", 50, 2500)]
    public void Opf_WithUnits_UsesTheirCurves(string first, string objective, double firstMw, double value)
    {
        CliRun run = Opf(Grids.Pair, "--units", Units(first), "--objective", objective, "--emission-price", "NOx=5").ExpectFeasible();

        Assert.Equal(firstMw, run.Numbers("outputsMw")[0], 0.01);
        Assert.Equal(value, run.Number("objectiveValue"), 0.001);
    }

    [Fact]
    public void Opf_WithTapsAndCapacitors_LosesLessWithinTheirRanges()
    {
        CliRun run = Opf(Grids.Mesh, "--objective", "loss", "--setting", ReducedGradientTests.Setting).ExpectFeasible();

        Assert.True(run.Number("lossMw") < Opf(Grids.Mesh, "--objective", "loss").ExpectFeasible().Number("lossMw") - 0.01);
        Assert.Equal((6, 11), ((int)run.Json["taps"]![0]!["branch"]!, (int)run.Json["shuntsMvar"]![0]!["bus"]!));
        Assert.InRange((double)run.Json["taps"]![0]!["ratio"]!, 0.9, 1.1);
        Assert.InRange((double)run.Json["shuntsMvar"]![0]!["mvar"]!, 0, 10);
    }

    [Theory]
    [InlineData("mfgwo")]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    [InlineData("mfo-sqp")]
    public void Opf_ByANamedSwarm_ComesNearTheDefaultAndRepeats(string solver)
    {
        CliRun Run() => Grids.Run("opf", Grids.Mesh, "--json", "--solver", solver, "--iterations", "60").ExpectFeasible();
        CliRun run = Run();

        Assert.InRange(run.Number("objectiveValue") / Opf(Grids.Mesh).Number("objectiveValue"), 1 - 1e-7, 1.005);
        Assert.Equal(run.Numbers("outputsMw"), Run().Numbers("outputsMw"));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("mfgwo")]
    public void Opf_MoreLoadThanCapacity_IsUnmetAndSaysWhere(string solver)
    {
        CliRun run = Opf(Grids.Pair.With("2 2 100", "2 2 370"), "--solver", solver);

        Assert.Equal((3, "unmet", "output"), (run.ExitCode, (string?)run.Json["status"], (string?)run.Json["violations"]![0]!["kind"]));
        Assert.Equal(0.2, run.Number("maxViolation"), 1e-3);
    }

    [Fact]
    public void Opf_WithNoTime_StillAnswersAndSaysSo() => Assert.True((bool)Opf(Grids.Mesh, "--time-limit", "0").Json["cutShort"]!);

    [Fact]
    public void Opf_ForPeople_NeverSaysOptimal()
    {
        string text = Grids.Run("opf", Grids.Pair, "--iterations", "5").Out;

        Assert.Matches(@"(?s)feasible.*75\.00\d.*1875\.000 per hour", text);
        Assert.DoesNotContain("optimal", text, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("--setting", """{ "format": 2 }""", "\"format\" must be 1")]
    [InlineData("--setting", """{ "format": 1, "tap": [] }""", "did you mean \"taps\"")]
    [InlineData("--setting", """{ "format": 1, "taps": [{ "branches": [8], "ratio": [0.9, 1.1] }] }""", "no branch in service in row 8")]
    [InlineData("--setting", """{ "format": 1, "capacitors": [{ "buses": [8, 8], "mvar": [0, 1] }] }""", "8 is given twice")]
    [InlineData("--setting", """{ "format": 1, "loadVoltagePu": [1.1, 0.9] }""", "[least, most]")]
    [InlineData("--setting", "annrose-30", "9 branches")]
    [InlineData("--setting", "annrose", "annrose-30, annrose-57")]
    [InlineData("--units", "ieee30-units", "at bus 1, where")]
    [InlineData("--units", "walters-3", "3 units")]
    [InlineData("--objective", "emission", "--units")]
    public void Opf_InputThatDoesNotSuitTheNetwork_IsRefused(string option, string value, string cause) => Opf(Grids.Mesh, option, value).ExpectBadInput(cause);

    [Fact]
    public void Opf_LimitsReversed_NamesTheGenerator() => Opf(Grids.Pair.With("1 150 0", "1 5 150")).ExpectBadInput("line 10", "generator 2 at bus 2");
}
