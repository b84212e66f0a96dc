using Basepoint.Model;

namespace Basepoint.Solving;

/// <summary>A dispatch under repair. It keeps the objective, the loss and the mismatch up to date as single units move.</summary>
internal sealed class Ledger
{
    public readonly DispatchProblem Problem;

    /// <summary>Each unit's share of the objective.</summary>
    public readonly double[] Values;

    /// <summary>The caller's array, changed in place.</summary>
    public double[] OutputsMw;

    /// <summary>Demand plus loss less generation.</summary>
    public double MismatchMw;
    public double Value;

    /// <summary>The edges of the gap that <see cref="IsInGap"/> last found.</summary>
    public double GapFromMw;
    public double GapToMw;

    /// <summary>A running estimate of device IL instructions.</summary>
    public int Instructions;

    /// <summary>The estimate for valuing one unit at one output.</summary>
    public int ValueInstructions;

    private readonly Losses? losses;
    private readonly double[] lossSlopes;
    private readonly int fuelInstructions;

    public Ledger(DispatchProblem problem, Scratch scratch)
    {
        Problem = problem;
        losses = problem.Fleet.Losses;
        Values = scratch.Values;
        lossSlopes = scratch.Slopes;
        OutputsMw = Values;
        fuelInstructions = InstructionCosts.ValuingFuel(problem.Fleet);
    }

    /// <summary>Brings each unit to the nearest output that it is allowed, and adds up the dispatch.</summary>
    public void Open(double[] outputsMw)
    {
        DispatchProblem problem = Problem;
        double[] lowMw = problem.LowMw;
        double[] highMw = problem.HighMw;
        double[] values = Values;
        int[] zoneStart = problem.Fleet.Zones.Start;
        int count = values.Length;
        double mismatchMw = problem.DemandMw;
        double value = 0;
        for (int unit = 0; unit < count; unit++)
        {
            double mw = outputsMw[unit];
            if (mw >= highMw[unit])
            {
                mw = highMw[unit];
            }
            else if (mw <= lowMw[unit])
            {
                mw = problem.Role[unit] == UnitRole.MayStop && mw + mw < lowMw[unit] ? 0 : lowMw[unit];
            }
            else if (zoneStart[unit] != zoneStart[unit + 1] && IsInGap(unit, mw))
            {
                mw = mw - GapFromMw <= GapToMw - mw ? GapFromMw : GapToMw;
            }

            outputsMw[unit] = mw;
            mismatchMw -= mw;
            value += values[unit] = problem.UnitValue(unit, mw);
        }

        double lossMw = losses == null ? 0 : losses.Linearise(outputsMw, lossSlopes);
        OutputsMw = outputsMw;
        MismatchMw = mismatchMw + lossMw;
        Value = problem.Objective.IsLoss ? value + lossMw : value;
        ValueInstructions = fuelInstructions + InstructionCosts.ValuingExtras(problem.Objective);
        Instructions += InstructionCosts.OpenLedger + (count * (InstructionCosts.OpenLedgerPerUnit + ValueInstructions))
            + (losses == null ? 0 : count * (InstructionCosts.LossPerUnit + (InstructionCosts.LossPerPair * count)));
    }

    /// <summary>Whether an output within a unit's reach is inside a zone, or between stopped and running.</summary>
    public bool IsInGap(int unit, double outputMw)
    {
        Instructions += InstructionCosts.FindGap;
        if (outputMw < Problem.LowMw[unit])
        {
            GapFromMw = 0;
            GapToMw = Problem.LowMw[unit];
            return outputMw > 0;
        }

        Zones zones = Problem.Fleet.Zones;
        int zone = zones.Forbidding(unit, outputMw);
        if (zone < 0)
        {
            return false;
        }

        GapFromMw = zones.FromMw[zone];
        GapToMw = zones.ToMw[zone];
        return true;
    }

    /// <summary>What reaches the load when one unit moves by a step.</summary>
    public double DeliveredMw(int unit, double stepMw) =>
        losses == null ? stepMw : stepMw * (1 - lossSlopes[unit] - (losses.Diagonal(unit) * stepMw));

    /// <summary>The output at which one unit alone would close the balance, or Real.Huge if its own losses forbid that.</summary>
    public double ClosingMw(int unit)
    {
        if (losses == null)
        {
            return OutputsMw[unit] + MismatchMw;
        }

        Instructions += InstructionCosts.ClosingWithLosses;
        return losses.ClosingMw(unit, OutputsMw[unit], 1 - lossSlopes[unit], MismatchMw);
    }

    /// <summary>What moving one unit would add to the objective.</summary>
    public double CostOfMove(int unit, double toMw)
    {
        Instructions += InstructionCosts.CostOfMove + ValueInstructions;
        double cost = Problem.UnitValue(unit, toMw) - Values[unit];
        if (!Problem.Objective.IsLoss)
        {
            return cost;
        }

        double stepMw = toMw - OutputsMw[unit];
        return cost + stepMw - DeliveredMw(unit, stepMw);
    }

    public void Move(int unit, double toMw)
    {
        double stepMw = toMw - OutputsMw[unit];
        double deliveredMw = DeliveredMw(unit, stepMw);
        double value = Problem.UnitValue(unit, toMw);
        Value += value - Values[unit] + (Problem.Objective.IsLoss ? stepMw - deliveredMw : 0);
        Values[unit] = value;
        OutputsMw[unit] = toMw;
        MismatchMw -= deliveredMw;
        Instructions += InstructionCosts.MoveUnit + ValueInstructions;
        if (losses != null)
        {
            losses.MoveSlopes(lossSlopes, unit, stepMw);
            Instructions += InstructionCosts.LossPerPair * lossSlopes.Length;
        }
    }
}
