using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Support;

/// <summary>A loop's day, beside the optimum of each moment for units that have no ramps.</summary>
internal sealed record LoopDay(double Cost, double IdealCost, double UnservedShare, double TravelMw, double IdealTravelMw, int Crossings)
{
    /// <summary>The load at each third hour, as a share of the way from the day's lowest to its highest.</summary>
    private static readonly double[] Shape = [0.2, 0, 0.25, 0.7, 0.85, 0.7, 1, 0.65, 0.2];

    public double ExcessShare => (Cost / IdealCost) - 1;

    /// <summary>Gives each unit that has no ramp limit one of this share of its maximum a minute.</summary>
    public static Fleet WithRamps(Fleet fleet, double sharePerMinute)
    {
        double[] Limited(double[] ramps) => [.. ramps.Select((ramp, unit) => ramp < 1e29 ? ramp : 60 * sharePerMinute * fleet.MaxMw[unit])];
        fleet.RampUpMwPerH = Limited(fleet.RampUpMwPerH);
        fleet.RampDownMwPerH = Limited(fleet.RampDownMwPerH);
        return fleet;
    }

    /// <summary>Runs the day from its first optimum. Both costs are sampled every five minutes, and what the loop leaves unserved is charged at the bound's price.</summary>
    public static LoopDay Run(Fleet fleet, string solver, double lowMw, double highMw, double noiseMw, int cycleMs = 10000, int slice = 0)
    {
        Array.Clear(fleet.HasInitial);
        var ideal = new DispatchSolver(fleet, new SolverOptions { Solver = "exact", Gap = 1e-6 });
        var optimum = new DispatchResult(fleet);
        ideal.Solve(lowMw + ((highMw - lowMw) * Shape[0]), optimum);
        double[] idealMw = [.. optimum.OutputsMw];
        var rig = new LoopRig(fleet, idealMw, settings => (settings.Solver, settings.CycleMs) = (solver, cycleMs)) { Response = 0.8, MeterNoiseShare = 0.001 };
        rig.Loop.SliceInstructions = slice;
        double cost = 0, idealCost = 0, idealTravelMw = 0, unservedMw = 0, demandedMw = 0;
        while (rig.NowMs < 86_400_000)
        {
            double demandMw = lowMw + ((highMw - lowMw) * Load(rig.NowMs / 3.6e6)) + (noiseMw * rig.Normal());
            rig.DemandMw = demandMw;
            rig.Step();
            demandedMw += demandMw;
            unservedMw += Math.Abs(rig.Outcome.ShortfallMw);
            if (rig.NowMs % 300_000 == 0)
            {
                ideal.Solve(demandMw, optimum);
                cost += (rig.Outcome.FuelCost + (rig.Outcome.ShortfallMw * optimum.BoundPrice)) / 12;
                idealCost += optimum.FuelCost / 12;
                idealTravelMw += idealMw.Zip(optimum.OutputsMw, (last, next) => Math.Abs(next - last)).Sum();
                optimum.OutputsMw.CopyTo(idealMw, 0);
            }
        }

        return new LoopDay(cost, idealCost, unservedMw / demandedMw, rig.Referee.TravelMw, idealTravelMw, rig.Referee.Crossings);
    }

    private static double Load(double hour)
    {
        int at = (int)(hour / 3);
        return Shape[at] + ((Shape[at + 1] - Shape[at]) * (1 - Math.Cos(Math.PI * ((hour / 3) - at))) / 2);
    }
}
