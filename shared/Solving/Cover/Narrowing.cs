using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Cover;

/// <summary>Narrows a problem to one node for the length of a slice. Between slices the problem is as its owner left it.</summary>
internal sealed class Narrowing(DispatchProblem problem)
{
    private readonly byte[] roles = new byte[problem.Role.Length];
    private readonly double[] lowMw = new double[problem.Role.Length];
    private readonly double[] highMw = new double[problem.Role.Length];
    private double reserveMw;

    /// <summary>What the stops that the last node forced add to the objective. The narrowed problem does not count it.</summary>
    public double StoppedValue { get; private set; }

    /// <returns>The problem's own roles.</returns>
    public byte[] Remember()
    {
        Array.Copy(problem.Role, roles, roles.Length);
        Array.Copy(problem.LowMw, lowMw, roles.Length);
        Array.Copy(problem.HighMw, highMw, roles.Length);
        reserveMw = problem.ReserveMw;
        return roles;
    }

    public void Apply(CoverNode node, CoverLevels levels)
    {
        StoppedValue = 0;
        problem.ReserveMw = Real.Max(reserveMw, node.FromMw);
        for (int unit = 0; unit < roles.Length; unit++)
        {
            double mostMw = levels.MostOutputMw(unit, node.ToMw);
            if (node.Roles[unit] == UnitRole.Off || (node.Roles[unit] == UnitRole.MayStop && mostMw < lowMw[unit]))
            {
                StoppedValue += problem.UnitValue(unit, 0);
                problem.TurnOff(unit);
            }
            else
            {
                problem.Role[unit] = node.Roles[unit];
                problem.HighMw[unit] = Real.Max(mostMw, lowMw[unit]);
            }
        }
    }

    public void Undo()
    {
        Array.Copy(roles, problem.Role, roles.Length);
        Array.Copy(lowMw, problem.LowMw, roles.Length);
        Array.Copy(highMw, problem.HighMw, roles.Length);
        problem.ReserveMw = reserveMw;
    }
}
