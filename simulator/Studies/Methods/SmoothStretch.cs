using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Methods;

/// <summary>A range of one unit's output without a zone, a change of fuel, a valve point or a bend in its reserve.</summary>
internal readonly record struct SmoothStretch(int Unit, int Fuel, double FromMw, double ToMw)
{
    /// <summary>An output this near an edge is on it.</summary>
    private const double EdgeMw = 1e-6;

    private double MiddleMw => (FromMw + ToMw) / 2;

    /// <summary>The stretch that a unit enters as it rises (+1) or falls (−1) from an output; null if it cannot go that way.</summary>
    public static SmoothStretch? Beside(DispatchProblem problem, int unit, double outputMw, int direction)
    {
        Fleet fleet = problem.Fleet;
        double mw = outputMw + (direction * EdgeMw);
        if (mw <= problem.LowMw[unit] || mw >= problem.HighMw[unit] || problem.IsStopped(unit, outputMw) || fleet.Zones.Forbidding(unit, mw) >= 0)
        {
            return null;
        }

        int fuel = fleet.Fuels.Burnt(unit, mw);
        List<double> edgesMw = EdgesMw(problem, unit, fuel, mw);
        return new SmoothStretch(unit, fuel, edgesMw.Where(edge => edge <= mw).Max(), edgesMw.Where(edge => edge > mw).Min());
    }

    /// <summary>What one more MW adds to the unit's objective. On an edge it is the slope from inside.</summary>
    public double Slope(DispatchProblem problem, double mw)
    {
        var curve = new UnitCurve(problem.Objective);
        curve.Load(Unit, Fuel);
        curve.Evaluate(mw, curve.LobeStartMw(MiddleMw));

        // The caller adds the loss's own slope.
        return problem.Objective.IsLoss ? curve.Slope - 1 : curve.Slope;
    }

    /// <summary>−1 where rising uses up the unit's reserve, and 0 where it has more room than counts.</summary>
    public double ReserveSlope(DispatchProblem problem) =>
        problem.UnitReserveMw(Unit, MiddleMw) is var reserveMw && reserveMw > 0 && reserveMw < problem.Fleet.MaxReserveMw[Unit] ? -1 : 0;

    private static List<double> EdgesMw(DispatchProblem problem, int unit, int fuel, double mw)
    {
        (Fleet fleet, Fuels fuels, Zones zones) = (problem.Fleet, problem.Fleet.Fuels, problem.Fleet.Zones);
        (Range ownZones, Range ownFuels) = (zones.Start[unit]..zones.Start[unit + 1], fuels.Start[unit]..fuels.Start[unit + 1]);
        List<double> edgesMw = [problem.LowMw[unit], problem.HighMw[unit], .. zones.FromMw[ownZones], .. zones.ToMw[ownZones], .. fuels.FromMw[ownFuels], .. fuels.ToMw[ownFuels]];
        if (problem.ReserveMw > 0)
        {
            edgesMw.Add(zones.CeilingMw(unit, mw, problem.CapacityMw[unit]) - fleet.MaxReserveMw[unit]);
        }

        if (fuels.ValveAmplitude[fuel] * problem.Objective.FuelWeight[unit] != 0)
        {
            double lobe = UnitCurve.LobeAt(fuels, fuel, mw);
            edgesMw.AddRange(UnitCurve.ValvePointMw(fuels, fuel, lobe), UnitCurve.ValvePointMw(fuels, fuel, lobe + 1));
        }

        return edgesMw;
    }
}
