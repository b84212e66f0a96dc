using System.Text;
using Basepoint.Network.Flow;
using Basepoint.Network.Opf;
using Basepoint.Network.Settings;
using Basepoint.Solving;
using Basepoint.Studies.Sqp;

namespace Basepoint.Tests.Network;

public sealed class ReducedGradientTests
{
    public const string Setting = """{ "format": 1, "taps": [{ "branches": [6, 4], "ratio": [0.9, 1.1] }], "capacitors": [{ "buses": [11], "mvar": [0, 10] }] }""";

    [Theory]
    [InlineData("fuel")]
    [InlineData("loss")]
    public void TryDifferentiate_EveryKindOfControlAndLimit_MatchesDifferences(string objective)
    {
        const double Step = 1e-4;
        var problem = new OpfProblem(SettingFile.Read(Encoding.UTF8.GetBytes(Setting), "setting", Grids.Read(Grids.Mesh)), null, new SolverOptions { Objective = objective });
        var flow = new ControlledFlow(problem);
        double[] x = [.. flow.Controls.Select(control => double.Lerp(control.Range.Min, control.Range.Max, 0.6))];
        Assert.True(flow.TrySolve(x, PowerFlow.TolerancePu));
        var layout = new SmoothLayout(problem, flow, flow.Point(), [.. problem.Curves.Select(curve => curve.Around(curve.Limits.Min))]);
        var smooth = new SmoothOpf(problem, flow, new FlowLimits(problem.Network, flow), layout);
        double[] Values(int axis, double by)
        {
            double[] constraints = new double[smooth.ConstraintCount];
            return [smooth.Evaluate([.. x.Select((value, index) => index == axis ? value + by : value)], constraints), .. constraints];
        }

        double[][] slopes = Dense.Zeros(1 + smooth.ConstraintCount, x.Length);
        Values(0, 0);
        Assert.True(smooth.TryDifferentiate(x, slopes[0], slopes[1..]));

        for (int axis = 0; axis < x.Length; axis++)
        {
            double[] differences = [.. Values(axis, Step).Zip(Values(axis, -Step), (above, below) => (above - below) / (2 * Step))];
            Assert.Equal(differences, slopes.Select(row => row[axis]), (left, right) => Math.Abs(left - right) < 1e-5 * (1 + Math.Abs(left)));
        }
    }
}
