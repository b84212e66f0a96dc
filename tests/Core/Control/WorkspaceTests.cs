using Basepoint.Control.Jobs;
using Basepoint.Model;

namespace Basepoint.Tests.Control;

public sealed class WorkspaceTests
{
    [Theory]
    [InlineData("gaing-6-reserve")]
    [InlineData("sinha-13")]
    [InlineData("dynamic-5")]
    public void Loop_WorkspaceSpoiltAfterEachLease_GivesTheSameOutcomes(string name)
    {
        List<double> Trace(Func<int, Workspace> create)
        {
            Fleet fleet = Cases.Load(name);
            Array.Fill(fleet.MayStop, true);
            var soak = new LoopSoak(fleet, seed: 5, create(fleet.UnitCount));
            List<double> trace = [];
            for (int cycle = 0; cycle < 1500; cycle++)
            {
                soak.Run(1);
                trace.AddRange([.. soak.Rig.Outcome.SetpointMw, soak.Rig.Outcome.ProRataFuelCost, soak.Rig.Outcome.Advice!.Count]);
            }

            return trace;
        }

        Assert.Equal(Trace(count => new Workspace(count)), Trace(count => new SpoilingWorkspace(count)));
    }

    [Fact]
    public void Lease_WhileAnotherStepHoldsTheWorkspace_NamesBoth()
    {
        var workspace = new Workspace(2);
        new Lease(workspace, "tracker").Begin();

        Assert.Matches("tracker.*solver", Assert.Throws<InvalidOperationException>(new Lease(workspace, "solver").Begin).Message);
    }

    private sealed class SpoilingWorkspace(int unitCount) : Workspace(unitCount)
    {
        public override void TakeBack()
        {
            Array.ForEach(Arrays, array => Array.Fill(array, double.NaN));
            base.TakeBack();
        }
    }
}
