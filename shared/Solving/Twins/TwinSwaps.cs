using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Twins;

/// <summary>Lets twins trade outputs where that saves. Among nearly equal units the losses decide who runs where, which a mix sees poorly.</summary>
internal sealed class TwinSwaps(DispatchProblem problem, Losses losses, TwinGroups groups)
{
    private const int MostSweeps = 6;

    private readonly double[] slopes = new double[groups.Model.Length];
    private readonly double[] values = new double[groups.Model.Length];

    /// <summary>Swaps in place. The balance is then off by the change in the losses.</summary>
    /// <param name="outputsMw">An allowed dispatch.</param>
    /// <param name="price">What a MW of loss costs; negative where there is too much output.</param>
    /// <returns>The estimated device instructions.</returns>
    public int Apply(double[] outputsMw, double price)
    {
        losses.Linearise(outputsMw, slopes);
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            values[unit] = problem.UnitValue(unit, outputsMw[unit]);
        }

        int sweeps = 0;
        for (bool hasSwapped = true; hasSwapped && sweeps < MostSweeps; sweeps++)
        {
            hasSwapped = false;
            for (int unit = 1; unit < outputsMw.Length; unit++)
            {
                for (int twin = groups.Model[unit]; twin < unit; twin++)
                {
                    hasSwapped |= groups.Model[twin] == groups.Model[unit] && outputsMw[twin] != outputsMw[unit] && SwapIfItSaves(outputsMw, unit, twin, price);
                }
            }
        }

        return InstructionCosts.SwapPerPair * sweeps * outputsMw.Length * outputsMw.Length / 2;
    }

    private bool SwapIfItSaves(double[] outputsMw, int unit, int twin, double price)
    {
        double ownMw = outputsMw[unit];
        double twinMw = outputsMw[twin];
        if (!Allows(unit, twinMw) || !Allows(twin, ownMw))
        {
            return false;
        }

        double stepMw = twinMw - ownMw;
        double lossMw = stepMw * (slopes[unit] - slopes[twin] + (stepMw * (losses.Diagonal(unit) + losses.Diagonal(twin) - (2 * losses.B(unit, twin)))));
        double value = problem.UnitValue(unit, twinMw);
        double twinValue = problem.UnitValue(twin, ownMw);
        if (value + twinValue + (price * lossMw) >= values[unit] + values[twin] - (1e-10 * Real.Abs(value)))
        {
            return false;
        }

        outputsMw[unit] = twinMw;
        outputsMw[twin] = ownMw;
        values[unit] = value;
        values[twin] = twinValue;
        losses.MoveSlopes(slopes, unit, stepMw);
        losses.MoveSlopes(slopes, twin, -stepMw);
        return true;
    }

    private bool Allows(int unit, double outputMw) => problem.IsStopped(unit, outputMw)
        || (outputMw >= problem.LowMw[unit] && outputMw <= problem.HighMw[unit] && problem.Fleet.Zones.Forbidding(unit, outputMw) < 0);
}
