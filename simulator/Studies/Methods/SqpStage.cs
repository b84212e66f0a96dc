using Basepoint.Solving;
using Basepoint.Solving.Swarms;
using Basepoint.Studies.Sqp;

namespace Basepoint.Studies.Methods;

/// <summary>
/// The second stage of MFO-SQP, after Rehman and Ahmad, section 5, step 6. A dispatch problem is smooth only in stretches, so SQP runs in
/// rounds: each unit keeps to one stretch, and between rounds a unit on an edge takes the side that the multipliers favour.
/// </summary>
internal sealed class SqpStage(DispatchSpace space, long maxEvaluations, Func<bool> shouldStop)
{
    public const string Method = "mfo-sqp";

    private const int MostRounds = 8;

    /// <summary>The subproblem's work grows with the cube of this, so a larger fleet moves in groups.</summary>
    private const int MostUnitsAtOnce = 150;

    private readonly DispatchProblem problem = space.Problem;
    private double[] multipliers = [0];

    public long Evaluations { get; private set; }

    /// <summary>Offers each answer to the space's best.</summary>
    /// <param name="outputsMw">The moths' best, which under a penalty may miss the balance.</param>
    public void Run(double[] outputsMw)
    {
        space.Finder = "sqp";
        int groups = ((outputsMw.Length - 1) / MostUnitsAtOnce) + 1;
        for (int round = 0; round < MostRounds; round++)
        {
            double before = space.Best.Value;
            for (int group = 0; group < groups && maxEvaluations - Evaluations > 2 && !shouldStop(); group++)
            {
                Improve(outputsMw, Enumerable.Range(0, outputsMw.Length).Where(unit => (unit + (round * (unit / groups))) % groups == group));
                outputsMw = [.. space.Best.OutputsMw];
            }

            if (round > 0 && before - space.Best.Value <= 1e-10 * Math.Abs(before))
            {
                return;
            }
        }
    }

    private void Improve(double[] outputsMw, IEnumerable<int> units)
    {
        double[] lossSlopes = new double[outputsMw.Length];
        problem.Fleet.Losses?.Linearise(outputsMw, lossSlopes);
        var smooth = new SmoothDispatch(problem, outputsMw, [.. units.Select(unit => Choose(unit, outputsMw[unit], lossSlopes[unit])).OfType<SmoothStretch>()]);
        SqpResult result = SqpSolver.Solve(smooth, smooth.Start, new SqpOptions { MaxIterations = 200, MaxEvaluations = maxEvaluations - Evaluations - 1, ShouldStop = shouldStop });
        multipliers = result.Multipliers;
        space.RepairAndOffer(smooth.OutputsMw(result.X));
        Evaluations += result.Evaluations + 1;
    }

    private SmoothStretch? Choose(int unit, double mw, double lossSlope)
    {
        SmoothStretch? below = SmoothStretch.Beside(problem, unit, mw, -1);
        if (SmoothStretch.Beside(problem, unit, mw, +1) is not { } above)
        {
            return below;
        }

        double reservePrice = multipliers.Length > 1 ? multipliers[1] : 0;
        bool paysToRise = above.Slope(problem, mw) - (reservePrice * above.ReserveSlope(problem)) < multipliers[0] * (1 - lossSlope);
        return paysToRise ? above : below ?? above;
    }
}
