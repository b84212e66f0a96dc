using Basepoint.Numerics;
using Basepoint.Solving.Exact;

namespace Basepoint.Solving.Twins;

/// <summary>A mix, read as a dispatch: each unit's mean output, and how far the mix flatters that output.</summary>
internal sealed class MixedDispatch(DispatchProblem problem, Mix mix, Pieces pieces)
{
    private const double LeastWeight = 1e-9;

    public readonly double[] MeanMw = new double[pieces.First.Length];

    /// <summary>The output with the most weight, and the ends of those with any.</summary>
    public readonly double[] MainMw = new double[pieces.First.Length];
    public readonly double[] LowestMw = new double[pieces.First.Length];
    public readonly double[] HighestMw = new double[pieces.First.Length];

    /// <summary>What running at the mean would cost above the mix, at the last prices.</summary>
    public readonly double[] Regret = new double[pieces.First.Length];
    public double TotalRegret;

    /// <summary>The unit with the most regret.</summary>
    public int WorstUnit
    {
        get
        {
            int worst = 0;
            for (int unit = 1; unit < Regret.Length; unit++)
            {
                worst = Regret[unit] > Regret[worst] ? unit : worst;
            }

            return worst;
        }
    }

    /// <summary>Demand plus loss less generation, at the mean outputs.</summary>
    public double ShortfallMw;

    /// <param name="usualPrice">Prices the distance from a gap to an allowed output.</param>
    public void Read(double usualPrice)
    {
        TotalRegret = 0;
        ShortfallMw = problem.DemandMw;
        for (int unit = 0; unit < MeanMw.Length; unit++)
        {
            TotalRegret += Regret[unit] = Real.Max(0, ReadUnit(unit, usualPrice));
            ShortfallMw -= MeanMw[unit];
        }

        ShortfallMw += problem.Fleet.LossMw(MeanMw);
        pieces.Instructions += InstructionCosts.ReadMixPerCell * MeanMw.Length * mix.Simplex.Size;
    }

    /// <returns>The unit's regret.</returns>
    private double ReadUnit(int unit, double usualPrice)
    {
        Simplex simplex = mix.Simplex;
        double squarePrice = mix.SquarePrice(unit);
        double total = 0, sumMw = 0, worth = 0, most = 0;
        LowestMw[unit] = Real.Huge;
        HighestMw[unit] = -Real.Huge;
        for (int at = 0; at < simplex.Size; at++)
        {
            if (simplex.Unit[at] == unit && simplex.Weight[at] > LeastWeight)
            {
                double weight = simplex.Weight[at];
                double outputMw = simplex.OutputMw[at];
                total += weight;
                sumMw += weight * outputMw;
                worth += weight * (simplex.Cost[at] - Reward(simplex.Piece[at], outputMw, squarePrice));
                MainMw[unit] = weight > most ? outputMw : MainMw[unit];
                most = Real.Max(most, weight);
                LowestMw[unit] = Real.Min(LowestMw[unit], outputMw);
                HighestMw[unit] = Real.Max(HighestMw[unit], outputMw);
            }
        }

        if (total == 0)
        {
            // Only rounding in the simplex method can leave a unit without weight.
            MeanMw[unit] = MainMw[unit] = LowestMw[unit] = HighestMw[unit] = pieces.LowMw[pieces.First[unit]];
            return 0;
        }

        double meanMw = MeanMw[unit] = Real.Clamp(sumMw / total, LowestMw[unit], HighestMw[unit]);
        int piece = pieces.Locate(unit, meanMw);
        return meanMw < pieces.LowMw[piece]
            ? usualPrice * Real.Min(pieces.LowMw[piece] - meanMw, meanMw - pieces.HighMw[piece - 1])
            : pieces.CurveOf(unit, piece).Value(meanMw) - Reward(piece, meanMw, squarePrice) - (worth / total);
    }

    /// <summary>The part of the prices that is not linear in the output.</summary>
    private double Reward(int piece, double outputMw, double squarePrice) =>
        (squarePrice * outputMw * outputMw) + (mix.ReservePrice == 0 ? 0 : mix.ReservePrice * pieces.ReserveAtMw(piece, outputMw));
}
