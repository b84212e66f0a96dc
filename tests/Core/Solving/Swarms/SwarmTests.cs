using Basepoint.Solving.Swarms;

namespace Basepoint.Tests.Solving.Swarms;

public class SwarmTests
{
    [Theory]
    [InlineData(GreyWolves.Method, 20 * 200)]
    [InlineData(MothsAndBats.Method, 20 * 399)]
    public void Step_AnotherKindOfSpace_FindsItsConstrainedMinimum(string name, int evaluations)
    {
        var bowl = new Bowl();
        var pack = new Pack(bowl, 20, seed: 1);
        Swarm swarm = name == GreyWolves.Method ? new GreyWolves(pack) : new MothsAndBats(pack);
        (swarm.Iterations, swarm.History) = (200, new double[200]);
        pack.Reset();
        int steps = 0;
        for (; !swarm.IsFinished; steps++)
        {
            swarm.Step();
        }

        Assert.Equal((evaluations, evaluations), (steps, bowl.Evaluations));
        Assert.Equal(0, pack.Violations[pack.Ranking[0]]);
        Assert.InRange(swarm.History[^1], 1, 1.01);
        Assert.Equal(swarm.History[20..].OrderDescending(), swarm.History[20..]);
        Assert.Equal(pack.Values.Order(), pack.Ranking.Select(member => pack.Values[member]));
    }

    /// <summary>The squared distance from (1003, 1003, 1003), where the first coordinate may not pass 1002.</summary>
    private sealed class Bowl() : SearchSpace([990, 990, 990], [1010, 1010, 1010])
    {
        public int Evaluations { get; private set; }

        public override void Evaluate(double[] position)
        {
            Evaluations++;
            Value = position.Sum(x => (x - 1003) * (x - 1003));
            Violation = Math.Max(0, position[0] - 1002);
        }
    }
}
