using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Network;

public sealed class PowerFlowTests
{
    private static CliRun Flow(string network, params string[] options) => Grids.Run("opf", network, ["--flow-only", "--json", .. options]);

    [Theory]
    [InlineData("0 0", 1, 0)]
    [InlineData("1.05 0", 1.05, 0)]
    [InlineData("0.95 10", 0.95, 10)]
    public void Flow_OverOneReactance_FollowsTheSineLaw(string transformer, double ratio, double shiftDeg)
    {
        CliRun run = Flow(Grids.Pair.With("0 0 1 -360", transformer + " 1 -360"));

        Assert.Equal(-shiftDeg - double.RadiansToDegrees(Math.Asin(0.8 * 0.2 * ratio)), run.Numbers("anglesDeg")[1], 1e-5);
        Assert.Equal(80, run.Numbers("outputsMw")[0], 1e-5);
    }

    /// <summary>The figures are PYPOWER 5.1's for the same tables.</summary>
    [Fact]
    public void Flow_WithEveryOddity_MatchesAnIndependentProgram()
    {
        CliRun run = Flow(Grids.Mesh);
        double[] mvar = run.Numbers("outputsMvar");

        Assert.Equal(3.061456, run.Number("lossMw"), 1e-5);
        Assert.Equal([95.055346, 30, 25, 0, 0, 10], run.Numbers("outputsMw"), (left, right) => Math.Abs(left - right) < 1e-5);
        Assert.Equal(0.9766701, run.Numbers("voltagesPu")[3], 1e-6);
        Assert.Equal(12, run.Numbers("anglesDeg")[1], 1e-12);
        Assert.Equal((mvar[1] + 10) / 40, mvar[2] / 10, 1e-12);
        Assert.Equal(3, mvar[5]);
    }

    [Fact]
    public void Flow_SlackGeneratorIdle_TheFirstPvBusTakesOver() =>
        Assert.Equal(100, Flow(Grids.Pair.With("100 1 200", "100 0 200")).Numbers("outputsMw")[1], 1e-5);

    [Fact]
    public void Flow_FromVoltagesFarFromAnySolution_StartsAgainFlat() =>
        Assert.Equal(Flow(Grids.Mesh).Number("lossMw"), Flow(Grids.Mesh.With("2 6 1 1 0", "2 6 1 0.05 170")).Number("lossMw"), 1e-5);

    [Fact]
    public void Flow_WithReactiveLimits_LetsTheVoltageGo()
    {
        string weak = Grids.Pair.With("2 2 100 0", "2 2 100 30").With("80 -80", "10 -80");
        (CliRun free, CliRun held) = (Flow(weak), Flow(weak, "--reactive-limits"));

        Assert.Equal(("converged", "reactive"), ((string?)free.Json["status"], (string?)free.Json["violations"]![0]!["kind"]));
        Assert.Equal(10, held.Numbers("outputsMvar")[1], 1e-5);

        // V⁴ + (2Qx − 1)V² + x²(P² + Q²) = 0, for 0.8 + j0.2 pu taken over x = 0.2.
        Assert.Equal(Math.Sqrt((0.92 + Math.Sqrt((0.92 * 0.92) - (4 * 0.04 * 0.68))) / 2), held.Numbers("voltagesPu")[1], 1e-7);
    }

    [Fact]
    public void Flow_OfTwoIslandsWithASlackEach_BalancesBoth() =>
        Assert.Equal([0, 100], Flow(Grids.Pair.With("2 2 100", "2 3 100").With("0 1 -360", "0 0 -360")).Numbers("outputsMw"));

    [Fact]
    public void Flow_IslandWithoutASlack_NamesItsBus() => Flow(Grids.Pair.With("0 1 -360", "0 0 -360")).ExpectBadInput("line 6", "bus 2", "without a slack");

    [Fact]
    public void Flow_MoreLoadThanTheLineCarries_FailsAndNamesTheBus()
    {
        CliRun run = Flow(Grids.Pair.With("2 2 100", "2 2 900"));

        Assert.Equal((1, ""), (run.ExitCode, run.Out));
        Assert.Matches("does not converge.*bus 2", run.Error);
    }

    [Fact]
    public void Flow_WithAnOptionOfTheSearch_IsRefused() => Flow(Grids.Pair, "--objective", "loss").ExpectBadInput("--objective", "--flow-only");
}
