using Basepoint.Solving;
using Basepoint.Studies.Sqp;

namespace Basepoint.Studies.Methods;

/// <summary>A dispatch problem in which some units each move on one smooth stretch, and the rest stay. The balance is its first constraint.</summary>
internal sealed class SmoothDispatch(DispatchProblem problem, double[] startMw, SmoothStretch[] stretches)
    : SmoothProblem([.. stretches.Select(stretch => stretch.FromMw)], [.. stretches.Select(stretch => stretch.ToMw)], 1, problem.ReserveMw > 0 ? 1 : 0)
{
    private readonly double[] lossSlopes = new double[startMw.Length];

    public double[] Start => [.. stretches.Select(stretch => startMw[stretch.Unit])];

    /// <summary>The whole fleet's outputs at a point.</summary>
    public double[] OutputsMw(double[] x)
    {
        double[] outputsMw = [.. startMw];
        for (int axis = 0; axis < x.Length; axis++)
        {
            outputsMw[stretches[axis].Unit] = x[axis];
        }

        return outputsMw;
    }

    public override double Evaluate(double[] x, double[] constraints)
    {
        double[] outputsMw = OutputsMw(x);
        double lossMw = problem.Fleet.Losses?.Linearise(outputsMw, lossSlopes) ?? 0;
        constraints[0] = problem.DemandMw + lossMw - outputsMw.Sum();
        if (constraints.Length > 1)
        {
            constraints[1] = problem.ReserveMw - outputsMw.Select((mw, unit) => problem.UnitReserveMw(unit, mw)).Sum();
        }

        return problem.Objective.IsLoss ? lossMw : stretches.Select((stretch, axis) => problem.Objective.FuelValue(stretch.Unit, stretch.Fuel, x[axis])).Sum();
    }

    public override bool TryDifferentiate(double[] x, double[] gradient, double[][] jacobian)
    {
        for (int axis = 0; axis < x.Length; axis++)
        {
            SmoothStretch stretch = stretches[axis];
            gradient[axis] = problem.Objective.IsLoss ? lossSlopes[stretch.Unit] : stretch.Slope(problem, x[axis]);
            jacobian[0][axis] = lossSlopes[stretch.Unit] - 1;
            if (jacobian.Length > 1)
            {
                jacobian[1][axis] = -stretch.ReserveSlope(problem);
            }
        }

        return true;
    }
}
