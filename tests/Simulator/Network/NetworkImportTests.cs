using System.Text.RegularExpressions;
using Basepoint.Model;
using Basepoint.Network.Flow;
using Basepoint.Network.Kron;
using Basepoint.Network.Model;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Network;

public sealed class NetworkImportTests
{
    [Fact]
    public void Import_ANetwork_GivesACaseThatBalancesAtTheFlow()
    {
        CliRun run = Grids.Run("import", Grids.Mesh);
        Fleet fleet = Cases.FromJson(run.Out);

        Assert.Equal(["G1", "G2", "G3", "G6"], fleet.Ids);
        Assert.Equal([7, 903, 903, 8], fleet.Bus!);
        Assert.Equal(Grids.Run("opf", Grids.Mesh, "--flow-only", "--json").Number("lossMw"), fleet.LossMw(fleet.InitialMw), 1e-8);
        Assert.Equal(fleet.DemandMw + fleet.LossMw(fleet.InitialMw), fleet.InitialMw.Sum(), 1e-5);
        Assert.Matches(@"redispatches .* miss by at most \d\.\d\d%", run.Error);
    }

    [Fact]
    public void Import_LosslessNetwork_WritesNoRoundingNoise()
    {
        string lossless = Regex.Replace(Grids.Mesh.With("20 2 6", "20 0 6"), @"(?m)^(  \d+ \d+) 0\.\d+ ", "$1 0 ");

        Assert.DoesNotContain("e-", Grids.Run("import", lossless).Json["losses"]!.ToJsonString());
    }

    [Fact]
    public void Coefficients_AwayFromTheBasePoint_FollowTheFlow()
    {
        PowerNetwork network = Grids.Read(Grids.Mesh.With("20 2 6", "20 0 6"));
        var fit = new KronFit(network, new PowerFlow(network).Solve(), NetworkCase.Of(network).Fleet.Losses!);
        LossTrial[] trials = [.. fit.Redispatches(), .. fit.LoadChanges()];

        Assert.Equal(10, trials.Length);
        Assert.All(trials, trial => Assert.InRange(trial.FormulaMw / trial.FlowMw, 0.998, 1.002));
    }

    [Fact]
    public void Solve_ANetworkWithAPiecewiseCost_StopsAtTheCorner()
    {
        CliRun run = Grids.Run("solve", Grids.Pair.With("2 0 0 3 0.1 10 0 0 0 0", "1 0 0 3 10 100 40 400 90 2900"), "--json");

        Assert.Equal(400 + 1200 + 360, run.Number("fuelCost"), 1e-3);
    }

    [Theory]
    [InlineData("1 Inf 0", 0, 200)]
    [InlineData("1 Inf 10", 10, 220)]
    [InlineData("1 900 -Inf", -200, 900)]
    public void Import_AnInfiniteLimit_BecomesOneThatDoesNotBindAndSaysSo(string limits, double minMw, double maxMw)
    {
        string network = Grids.Pair.With("1 200 0", limits);
        CliRun run = Grids.Run("import", network);
        Fleet fleet = Cases.FromJson(run.Out);

        Assert.Equal((minMw, maxMw), (fleet.MinMw[0], fleet.MaxMw[0]));
        Assert.Matches("line 9: .* stands for Inf in generator 1 at bus 1", run.Error);
        Assert.Equal(1875, Grids.Run("solve", network, "--json").Number("fuelCost"), 1e-3);
    }

    [Fact]
    public void Import_WithReactiveCosts_SaysThatTheyAreLeftOut()
    {
        const string Last = "0.1 20 0 0 0 0;";

        Assert.Contains("reactive power", Grids.Run("import", Grids.Pair.With(Last, Last + "\n2 0 0 3 0.1 0 0 0 0 0;\n2 0 0 3 0.3 0 0 0 0 0;")).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("reactive power", Grids.Run("import", Grids.Pair).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 200 0", "1 5 200", "allows nothing")]
    [InlineData("1 200 0", "1 -Inf -Inf", "allows nothing")]
    [InlineData("3 0.1 10 0", "5 0.1 10 0", "third degree")]
    [InlineData("2 2 100", "2 3 100", "both slack")]
    [InlineData("gencost", "other", "gencost is missing")]
    public void Import_WhatNoCaseCanHold_IsRefused(string old, string instead, string cause) => Grids.Run("import", Grids.Pair.With(old, instead)).ExpectBadInput(cause);
}
