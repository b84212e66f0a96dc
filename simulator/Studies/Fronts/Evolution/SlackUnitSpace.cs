using System.Diagnostics;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Studies.Fronts.Evolution;

/// <summary>Where the three methods search, with the constraint handling of Sundaram (2018), section 3: a random unit closes the balance.</summary>
internal sealed class SlackUnitSpace(FrontProblem problem, SolverOptions options)
{
    private readonly DispatchProblem dispatch = problem.Dispatch;
    private readonly Fleet fleet = problem.Fleet;
    private readonly Repair repair = new(problem.Dispatch);
    private readonly double[] lossSlopes = new double[problem.Fleet.UnitCount];
    private readonly long start = Stopwatch.GetTimestamp();

    public SeededRandom Random { get; } = new(options.Seed);

    public int UnitCount => fleet.UnitCount;

    public long Evaluations { get; private set; }

    /// <summary>True once the cap on evaluations or the time limit is reached.</summary>
    public bool IsSpent => (options.MaxEvaluations > 0 && Evaluations >= options.MaxEvaluations)
        || (options.TimeLimitSeconds > 0 && Evaluations > 0 && Stopwatch.GetElapsedTime(start).TotalSeconds >= options.TimeLimitSeconds);

    public double RangeMw(int unit) => dispatch.HighMw[unit] - dispatch.LowMw[unit];

    /// <summary>Step 1, equation 16: a first population.</summary>
    public List<FrontPoint> Scatter(int count)
    {
        List<FrontPoint> points = [];
        while (points.Count < count && !IsSpent)
        {
            points.Add(Evaluate([.. dispatch.LowMw.Select((lowMw, unit) => lowMw + (Random.NextDouble() * RangeMw(unit)))]));
        }

        return points;
    }

    /// <summary>Makes the outputs feasible, in place, and values them.</summary>
    public FrontPoint Evaluate(double[] outputsMw)
    {
        Evaluations++;
        Regulate(outputsMw);
        if (TryBalance(outputsMw) && dispatch.ReserveDeficitMw(outputsMw) <= DispatchProblem.ToleranceMw)
        {
            return problem.Evaluate(outputsMw);
        }

        // Steps 5 and 6 would draw anew until one unit suffices, which near the fleet's limits is never.
        repair.Apply(outputsMw);
        return problem.Evaluate(outputsMw, Math.Abs(repair.ShortfallMw) + repair.ReserveDeficitMw);
    }

    /// <summary>Step 2: back within the bounds, and out of a zone by its nearer edge.</summary>
    private void Regulate(double[] outputsMw)
    {
        Zones zones = fleet.Zones;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double mw = Math.Clamp(outputsMw[unit], dispatch.LowMw[unit], dispatch.HighMw[unit]);
            int zone = RangeMw(unit) > 0 ? zones.Forbidding(unit, mw) : -1;
            outputsMw[unit] = zone < 0 ? mw : mw - zones.FromMw[zone] < zones.ToMw[zone] - mw ? zones.FromMw[zone] : zones.ToMw[zone];
        }
    }

    /// <summary>Steps 3 and 4: equation 17, written for the slack unit's change. If that unit cannot take it, the next is asked.</summary>
    private bool TryBalance(double[] outputsMw)
    {
        double shortMw = dispatch.DemandMw + (fleet.Losses?.Linearise(outputsMw, lossSlopes) ?? 0) - outputsMw.Sum();
        for (int tried = 0, unit = Random.Next(UnitCount); tried < UnitCount; tried++, unit = (unit + 1) % UnitCount)
        {
            double curvature = fleet.Losses?.Diagonal(unit) ?? 0;
            double delivered = 1 - lossSlopes[unit];

            // The root on which more output delivers more, which is the paper's lower one. Without one, this is NaN and fails the test.
            double mw = outputsMw[unit] + (2 * shortMw / (delivered + Math.Sqrt((delivered * delivered) - (4 * curvature * shortMw))));
            if (mw >= dispatch.LowMw[unit] && mw <= dispatch.HighMw[unit] && fleet.Zones.Forbidding(unit, mw) < 0)
            {
                outputsMw[unit] = mw;
                return true;
            }
        }

        return false;
    }
}
