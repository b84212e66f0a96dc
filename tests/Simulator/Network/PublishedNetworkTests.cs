using Basepoint.Network.Flow;
using Basepoint.Network.Kron;
using Basepoint.Network.Matpower;
using Basepoint.Network.Model;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Network;

/// <summary>Third-party networks, which are not part of the project. The figures are PYPOWER's, and for the paper's settings those of SciPy's SLSQP.</summary>
public sealed class PublishedNetworkTests
{
    private static string PathOf(string name) => Outside.ReferenceFile($"matpower/{name}.m");

    // The time limit is lifted, so that a loaded machine gives the same answer.
    private static CliRun Opf(string name, params string[] options) => CliRun.InProcess(["opf", PathOf(name), "--json", "--time-limit", "600", .. options]).ExpectFeasible();

    [SkippableTheory]
    [InlineData("case9", 4.641021, 5296.686)]
    [InlineData("case24_ieee_rts", 51.246415, 63352.203)]
    [InlineData("case30", 2.443803, 576.892)]
    [InlineData("case_ieee30", 17.556948, 8906.143)]
    [InlineData("pglib_opf_case30_as", 8.584529, 803.127)]
    [InlineData("case57", 27.863752, 41737.787)]
    [InlineData("case118", 132.862872, 129660.694)]
    public void Opf_AsPublished_MatchesThePeer(string name, double lossMw, double cost)
    {
        Assert.Equal(lossMw, CliRun.InProcess("opf", PathOf(name), "--flow-only", "--json").Number("lossMw"), 1e-5);
        Assert.Equal(1, Opf(name, "--iterations", "2").Number("objectiveValue") / cost, 1e-5);
    }

    [SkippableTheory]
    [InlineData("case_ieee30", "annrose-30", 800.4111)]
    [InlineData("case_ieee30", "annrose-30 --units ieee30-units-valve", 832.069)]
    [InlineData("case_ieee30", "annrose-30 --units ieee30-units-multifuel", 646.401)]
    [InlineData("case_ieee30", "annrose-30 --objective emission", 0.204817)]
    [InlineData("case_ieee30", "annrose-30 --objective combined --emission-price total=1350", 1161.596)]
    [InlineData("case_ieee30", "annrose-30 --objective loss", 3.08388)]
    [InlineData("case57", "annrose-57", 41666.009)]
    [InlineData("case57", "annrose-57 --objective emission", 0.953549)]
    [InlineData("case57", "annrose-57 --objective combined --emission-price total=1350", 43366.883)]
    [InlineData("case57", "annrose-57 --objective loss", 9.82535)]
    public void Opf_InThePapersSetting_ReachesTheLocalOptimum(string name, string setting, double value) =>
        Assert.Equal(1, Opf(name, ["--iterations", "2", "--setting", .. setting.Split(' ')]).Number("objectiveValue") / value, 1e-5);

    [SkippableTheory]
    [InlineData("case_ieee30", "annrose-30", 800.4111)]
    [InlineData("case57", "annrose-57", 41666.009)]
    public void Mfgwo_Alone_IsWithinHalfAPerCent(string name, string setting, double cost) =>
        Assert.InRange(Opf(name, "--solver", "mfgwo", "--setting", setting).Number("objectiveValue") / cost, 0.99999, 1.005);

    [SkippableTheory]
    [InlineData("case_ieee30")]
    [InlineData("case57")]
    public void Import_AfterARedispatchOfATenthOfTheLoad_LosesWithinFivePerCent(string name)
    {
        PowerNetwork network = MatpowerReader.Read(File.ReadAllBytes(PathOf(name)), name);
        LossTrial[] trials = new KronFit(network, new PowerFlow(network).Solve(), NetworkCase.Of(network).Fleet.Losses!).Redispatches();

        Assert.NotEmpty(trials);
        Assert.All(trials, trial => Assert.InRange(trial.FormulaMw / trial.FlowMw, 0.95, 1.05));
    }
}
