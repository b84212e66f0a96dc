using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// What one unit does on its own at a price: it minimises objective − price·P − reservePrice·reserve + pull·(P − anchor)² over its open pieces.
/// The pull stands in for the curvature of the losses.
/// </summary>
internal sealed class UnitResponse(Pieces pieces)
{
    private const int MostNewtonSteps = 60;

    public double ReservePrice;
    public double Pull;
    public double AnchorMw;

    /// <summary>True to price balance and reserve alone, which proves that they cannot be met.</summary>
    public bool IgnoresObjective;

    /// <summary>Where the last <see cref="Least"/> was found.</summary>
    public double OutputMw;

    /// <summary>MW by which that output rises for a unit of price; 0 at the end of a piece.</summary>
    public double MwPerPrice;

    /// <summary>The last <see cref="PricePiece"/>, in the form of <see cref="Pieces"/>.</summary>
    public double Value;
    public double Chord;
    public double Sag;

    private double localMw;
    private double localMwPerPrice;

    /// <summary>The minimum. Without a positive pull it is never above the true one.</summary>
    public double Least(int unit, double price)
    {
        Pieces table = pieces;
        double pull = Pull;
        bool isPriceAlone = ReservePrice == 0 && !IgnoresObjective;
        double least = double.MaxValue;
        int piece = table.First[unit];
        int last = table.Last[unit];
        table.Instructions += InstructionCosts.Respond
            + ((last - piece) * (!isPriceAlone ? InstructionCosts.RespondPerPieceWithReserve : pull == 0 ? InstructionCosts.RespondPerPiece : InstructionCosts.RespondPerPieceWithPull));
        for (; piece <= last; piece++)
        {
            double outputMw = table.LowMw[piece];
            double widthMw = table.HighMw[piece] - outputMw;
            double value = table.Value[piece] - (price * outputMw);
            double chord = table.Chord[piece] - price;
            double sag = table.Sag[piece];
            if (!isPriceAlone)
            {
                PricePiece(piece, price);
                value = Value;
                chord = Chord;
                sag = sag < 0 ? pull : Sag;
            }
            else if (pull != 0)
            {
                // PricePiece's sums, without its call. A concave piece counts as its chord, so that the pull moves the unit smoothly along it.
                double awayMw = outputMw - AnchorMw;
                value += pull * awayMw * awayMw;
                chord += pull * (awayMw + awayMw + widthMw);
                sag = sag < 0 ? pull : sag + pull;
            }

            double mwPerPrice = 0;
            double reach = sag > 0 ? sag * widthMw : 0;
            if (chord < reach)
            {
                if (chord <= -reach)
                {
                    value += chord * widthMw;
                    outputMw = table.HighMw[piece];
                }
                else
                {
                    mwPerPrice = 0.5 / sag;
                    double intoMw = (reach - chord) * mwPerPrice;
                    value -= sag * intoMw * intoMw;
                    outputMw = Real.Min(outputMw + intoMw, table.HighMw[piece]);
                    if (value < least && (table.Traits[piece] & Pieces.IsTame) != 0 && !IgnoresObjective)
                    {
                        value = TrueLeast(unit, piece, price, outputMw);
                        outputMw = localMw;
                        mwPerPrice = localMwPerPrice;
                    }
                }
            }

            if (value < least)
            {
                least = value;
                OutputMw = outputMw;
                MwPerPrice = mwPerPrice;
            }
        }

        return least;
    }

    /// <summary>Adds the prices and the pull to a piece's under-estimate.</summary>
    public void PricePiece(int piece, double price)
    {
        Pieces table = pieces;
        double lowMw = table.LowMw[piece];
        double pull = Pull;
        double awayMw = lowMw - AnchorMw;
        double value = (pull * awayMw * awayMw) - (price * lowMw);
        double chord = (pull * (awayMw + table.HighMw[piece] - AnchorMw)) - price;
        if (ReservePrice != 0)
        {
            value -= ReservePrice * table.ReserveMw![piece];
            chord += (table.Traits[piece] & Pieces.UsesReserve) != 0 ? ReservePrice : 0;
        }

        if (!IgnoresObjective)
        {
            value += table.Value[piece];
            chord += table.Chord[piece];
            pull += table.Sag[piece];
        }

        Value = value;
        Chord = chord;
        Sag = pull;
    }

    /// <summary>The true minimum of a tame piece. Newton's method from each end finds the local minimum nearest to that end, if there is one.</summary>
    private double TrueLeast(int unit, int piece, double price, double guessMw)
    {
        pieces.Curve.Load(unit, pieces.Fuel[piece]);
        double lowMw = pieces.LowMw[piece];
        double offset = 0;
        if (ReservePrice != 0)
        {
            double perMw = (pieces.Traits[piece] & Pieces.UsesReserve) != 0 ? ReservePrice : 0;
            price -= perMw;
            offset = -(ReservePrice * pieces.ReserveMw![piece]) - (perMw * lowMw);
        }

        if ((pieces.Traits[piece] & Pieces.IsConvex) != 0 && Pull >= 0)
        {
            return offset + Descend(piece, price, guessMw);
        }

        double fromLow = Descend(piece, price, lowMw);
        double fromLowMw = localMw;
        double fromLowMwPerPrice = localMwPerPrice;
        double fromHigh = Descend(piece, price, pieces.HighMw[piece]);
        if (fromHigh < fromLow)
        {
            return offset + fromHigh;
        }

        localMw = fromLowMw;
        localMwPerPrice = fromLowMwPerPrice;
        return offset + fromLow;
    }

    /// <summary>Newton's method, which keeps the lowest point that it visits and stops where the curve is not convex.</summary>
    private double Descend(int piece, double price, double outputMw)
    {
        UnitCurve curve = pieces.Curve;
        double lowMw = pieces.LowMw[piece];
        double highMw = pieces.HighMw[piece];
        double lobeStartMw = curve.LobeStartMw(0.5 * (lowMw + highMw));
        double least = double.MaxValue;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            pieces.Instructions += InstructionCosts.NewtonStep;
            double objective = curve.Evaluate(outputMw, lobeStartMw);
            double awayMw = outputMw - AnchorMw;
            double value = objective - (price * outputMw) + (Pull * awayMw * awayMw);
            double slope = curve.Slope - price + (2 * Pull * awayMw);
            double curvature = curve.Curvature + (2 * Pull);
            double nextMw = curvature > 1e-30 ? Real.Clamp(outputMw - (slope / curvature), lowMw, highMw) : outputMw;
            double moveMw = nextMw - outputMw;
            double gain = -moveMw * (slope + (0.5 * curvature * moveMw));
            bool arrived = gain <= 1e-13 * (Real.Abs(objective) + Real.Abs(price * outputMw));
            if (arrived)
            {
                value -= gain;
                outputMw = nextMw;
            }

            if (value <= least)
            {
                least = value;
                localMw = outputMw;
                localMwPerPrice = outputMw > lowMw && outputMw < highMw && curvature > 1e-30 ? 1 / curvature : 0;
            }

            if (arrived)
            {
                break;
            }

            outputMw = nextMw;
        }

        return least;
    }
}
