using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Studies;

public class CompareCommandTests
{
    [Fact]
    public void Compare_EachTrial_IsWhatSolveGivesAtEqualEvaluations()
    {
        JsonObject json = CliRun.InProcess("compare", "sinha-13", "--trials", "3", "--seed", "7", "--evaluations", "900", "--json").Json;
        Assert.Equal(["gwo", "mfo", "bat", "mfo-bat", "mfgwo", "mfo-sqp"], json["solvers"]!.AsArray().Select(solver => (string?)solver!["solver"]));
        Assert.All(json["solvers"]!.AsArray(), solver =>
        {
            string name = (string)solver!["solver"]!;
            double[] values = [.. solver["trials"]!.AsArray().Select(trial => (double)trial!["objectiveValue"]!)];
            double[] history = [.. solver["trials"]![2]!["history"]!.AsArray().Select(value => (double)value!)];
            Assert.Equal((double)CliRun.InProcess("solve", "sinha-13", "--solver", name, "--seed", "9", "--evaluations", "900", "--json").Json["objectiveValue"]!, values[2]);
            Assert.Equal((values.Min(), values.Max(), values[2]), ((double)solver["best"]!, (double)solver["worst"]!, history[^1]));
            Assert.Equal(Math.Sqrt(values.Sum(value => Math.Pow(value - values.Average(), 2)) / 2), (double)solver["standardDeviation"]!, 1e-6);
            Assert.Equal(24 * (values.Average() - (double)json["optimum"]!), (double)solver["excessPerDay"]!, 1e-6);
            Assert.Equal(history.OrderDescending(), history);
            Assert.Equal(json["historyEvaluations"]!.AsArray().Count, history.Length);
            Assert.InRange((int)solver["evaluations"]!, name == "mfo-sqp" ? 811 : 900, 900);
        });
    }

    [Fact]
    public void Compare_AgainstOwnTrials_RefereesAndRanksThem()
    {
        // The optimum to four decimals, twice; a dearer dispatch; and a cheap one that is 50 MW short.
        const string Trials = "G1,G2,G3\n300.2669,400,149.7331\n300.2669,400,149.7331\n400,300,150\n300,400,100";

        JsonObject json = CliRun.InProcess("compare", "walters-3", "--solvers", "auto", "--trials", "4", "--against", Trials, "--json").Json;

        Assert.Equal([true, true, true, false], json["against"]!["dispatches"]!.AsArray().Select(trial => (bool)trial!["feasible"]!));
        Assert.Equal(8234.07, (double)json["against"]!["best"]!, 0.01);
        Assert.Equal((1, 2), ((int)json["solvers"]![0]!["rank"]!, (int)json["against"]!["rank"]!));

        // By hand: the rank sum is 14 where 18 is expected, and its variance with six ties is 7.
        Assert.Equal(0.18588, (double)json["solvers"]![0]!["rankSumP"]!, 1e-5);
    }

    [Fact]
    public void Check_SeveralDispatches_JudgesEach()
    {
        var run = CliRun.InProcess("check", "walters-3", "--outputs", "G1,G2,G3\n400,300,150\n300,400,100", "--json");

        Assert.False((bool)run.Json["feasible"]!);
        Assert.Equal([0, -50], run.Json["dispatches"]!.AsArray().Select(dispatch => (double)dispatch!["mismatchMw"]!));
    }

    [Fact]
    public void Compare_Combined_WritesItsTablesAndBothPictures()
    {
        using var folder = new ScratchFolder();
        CliRun run = CliRun.InProcess(
            "compare", "kadali-6", "--objective", "combined", "--solvers", "GWO, auto", "--constraints", "penalty", "--trials", "2", "--iterations", "5",
            "--plot", Path.Combine(folder.Root, "a.svg"), "--csv", Path.Combine(folder.Root, "a.csv"));
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("2 trials of 200 evaluations, with penalty", run.Out, StringComparison.Ordinal);
        Assert.Equal(["a-history.csv", "a-trials.csv", "a-trials.svg", "a.csv", "a.svg"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Equal(5, File.ReadAllLines(Path.Combine(folder.Root, "a-trials.csv")).Length);
    }

    [Fact]
    public void Compare_DemandOutOfReach_RanksNothingAndExits3()
    {
        CliRun run = CliRun.InProcess("compare", "walters-3", "--demand", "5000", "--trials", "1", "--evaluations", "50", "--json");
        Assert.Equal((3, null, null), (run.ExitCode, run.Json["optimum"], run.Json["solvers"]![0]!["mean"]));
    }

    [Fact]
    public void Compare_Interrupted_SaysSo()
    {
        CliRun run = CliRun.InProcess(["compare", "walters-3"], new CancellationToken(canceled: true));
        Assert.Equal((1, "", "basepoint: stopped before all trials had run"), (run.ExitCode, run.Out, run.Error.Trim()));
    }

    [Fact]
    public void Run_OptionThatDoesNotFit_IsBadInput()
    {
        CliRun.InProcess("compare", "walters-3", "--solvers", "gwo,mfobat").ExpectBadInput("mfobat", "did you mean \"mfo-bat\"");
        CliRun.InProcess("compare", "walters-3", "--objective", "loss").ExpectBadInput("needs a case with losses");
        CliRun.InProcess("solve", "walters-3", "--constraints", "penalty").ExpectBadInput("named swarm");
    }
}
