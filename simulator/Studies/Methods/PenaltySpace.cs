using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>A dispatch problem as the papers search it: each unit is put within its limits, and a missed balance is fined (Kadali et al., equation 22).</summary>
/// <param name="repairing">The same problem with repair, whose bounds it shares.</param>
internal sealed class PenaltySpace(DispatchSpace repairing) : SearchSpace(repairing.Low, repairing.High)
{
    private const double FinePerMw = 1000;

    private readonly DispatchProblem problem = repairing.Problem;

    public override void Evaluate(double[] position)
    {
        double value = 0;
        double totalMw = 0;
        for (int unit = 0; unit < position.Length; unit++)
        {
            position[unit] = NearestAllowedMw(unit, position[unit]);
            value += problem.UnitValue(unit, position[unit]);
            totalMw += position[unit];
        }

        double lossMw = problem.Fleet.LossMw(position);
        double missMw = Math.Abs(totalMw - problem.DemandMw - lossMw) + problem.ReserveDeficitMw(position);
        Value = value + (problem.Objective.IsLoss ? lossMw : 0) + (FinePerMw * missMw);
    }

    private double NearestAllowedMw(int unit, double mw)
    {
        if (problem.Role[unit] == UnitRole.MayStop && mw < problem.LowMw[unit] / 2)
        {
            return 0;
        }

        Zones zones = problem.Fleet.Zones;
        mw = Math.Clamp(mw, problem.LowMw[unit], problem.HighMw[unit]);
        int zone = problem.LowMw[unit] < problem.HighMw[unit] ? zones.Forbidding(unit, mw) : -1;
        return zone < 0 ? mw : mw - zones.FromMw[zone] < zones.ToMw[zone] - mw ? zones.FromMw[zone] : zones.ToMw[zone];
    }
}
