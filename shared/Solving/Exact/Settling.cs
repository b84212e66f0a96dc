using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Decides when a node with losses has been relaxed often enough. It affects speed alone: every step's bound is valid.</summary>
internal static class Settling
{
    public const int MostSteps = 300;

    /// <summary>Whether more steps along the losses' plane would no longer raise the bound by much.</summary>
    public static bool IsOver(Relaxation relaxation, Pieces pieces, int steps, double lastBound, double gap, double cutoff)
    {
        double regret = relaxation.WorstRegret;
        double drift = Real.Abs(relaxation.Price) * (relaxation.Losses!.DriftMw + Real.Abs(relaxation.ShortfallMw));
        double precision = relaxation.Missed != Miss.None ? 0.1 * DispatchProblem.ToleranceMw : Real.Abs(relaxation.Value) * gap * Real.Min(0.25, 1e3 * gap);
        bool isStill = steps > 1 && relaxation.Losses.DriftMw < 1e-26;
        if ((regret * relaxation.OutputsMw.Length) + drift <= precision + relaxation.Noise || isStill || steps >= MostSteps)
        {
            return true;
        }

        int unit = relaxation.WorstUnit;
        if (unit >= 0 && Branching.IsStraddling(pieces, unit, relaxation.OutputsMw[unit]))
        {
            return steps >= 8 || drift < 0.1 * Real.Min(regret, Real.Abs(cutoff - relaxation.Bound));
        }

        return steps >= 3 && drift + Real.Abs(relaxation.Bound - lastBound) < 0.005 * regret;
    }
}
