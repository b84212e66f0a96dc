using Basepoint.Model;

namespace Basepoint.Studies.Scheduling.Smooth;

/// <summary>The best schedule of a convex stand-in for the problem. It shows how far ahead units must start to ramp, and what each ramp is worth.</summary>
/// <param name="OutputsMw">For each interval. They may lie in zones, and miss the balance where it cannot be met.</param>
/// <param name="Prices">As <see cref="RampBound"/> takes them.</param>
/// <param name="Steepest">The largest of them, as a multiple of the units' usual slope.</param>
internal sealed record Guide(double[][] OutputsMw, double[] Prices, double Steepest)
{
    /// <summary>What a missed MW costs, as a multiple of the units' usual slope.</summary>
    private const double UsualMissPrice = 1000;

    /// <summary>With zones left out and each curve replaced by its hull. Without the objective, it keeps as far from every limit as it can.</summary>
    /// <returns>Null if the problem is too large, or the time is up.</returns>
    public static Guide? Relax(ScheduleProblem problem, Deadline deadline, bool withObjective, double missPrice = UsualMissPrice)
    {
        var hulls = new Dictionary<(Objective, int), UnitShape>();
        UnitShape Shape(int at, int unit)
        {
            Objective objective = problem.ObjectiveAt(at);
            return !withObjective || problem.IsSmooth(unit) ? new UnitShape(problem.Fleet.MinMw[unit], problem.Fleet.MaxMw[unit], 0, 0, 0, [])
                : hulls.TryGetValue((objective, unit), out UnitShape hull) ? hull
                : hulls[(objective, unit)] = UnitShape.Hull(problem, objective, unit);
        }

        return Solve(problem, Shape, withObjective, withObjective ? missPrice : 1, deadline);
    }

    /// <summary>With each unit kept between the zones and corners around its present output.</summary>
    /// <returns>Null if the problem is too large, or the time is up.</returns>
    public static Guide? Around(ScheduleProblem problem, Step[] steps, Deadline deadline)
    {
        UnitShape Shape(int at, int unit) => UnitShape.Near(problem, problem.ObjectiveAt(at), unit, steps[at].OutputsMw[unit]);
        return Solve(problem, Shape, withObjective: true, UsualMissPrice, deadline);
    }

    private static Guide? Solve(ScheduleProblem problem, Func<int, int, UnitShape> shape, bool withObjective, double missPrice, Deadline deadline)
    {
        Guide? guide = ConvexSchedule.Fits(problem) && !deadline.HasPassed ? new ConvexSchedule(problem, shape, withObjective, missPrice).Solve(deadline) : null;
        return deadline.HasPassed ? null : guide;
    }
}
