using System;
using Basepoint.Numerics;
using Basepoint.Solving.Exact;

namespace Basepoint.Solving.Twins;

/// <summary>
/// A node's relaxation, in which a unit may run at a mix of outputs. The simplex method proposes prices for the counts, the reserve and the
/// balance, and the units' responses give both its next columns and a bound that is valid at any prices (Dantzig and Wolfe, 1960).
/// </summary>
internal sealed class Mix
{
    private const int MostBalanceRows = 10;
    private const int MostRows = NodePieces.MostCounts + 1 + MostBalanceRows;
    private const int MostRounds = 60;
    private const double Margin = 1e-11;

    public readonly Simplex Simplex;

    /// <summary>The best bound found for the node. Under the loss objective it is on the generation.</summary>
    public double Bound;

    /// <summary>What the last prices put on a MW of demand, and of reserve.</summary>
    public double PowerPrice;
    public double ReservePrice;

    private readonly DispatchProblem problem;
    private readonly NodePieces node;
    private readonly Pieces pieces;
    private readonly UnitResponse response;
    private readonly LossCurvature? curvature;
    private readonly int units;

    /// <summary>Brings rows in MW to the size of the counts.</summary>
    private readonly double perMw;

    // The rows are the counts, then the reserve, then the balance.
    private readonly BalanceRow[] balance = new BalanceRow[MostBalanceRows];
    private readonly double[] targets = new double[MostRows];
    private readonly double[] rowPrices = new double[MostRows];
    private readonly double[] scratch;
    private int rows;

    // Each unit's latest response, as a column.
    private readonly int[] offerPiece;
    private readonly double[] offerMw;
    private readonly double[] offerCost;
    private readonly double[] offerEntries;

    public Mix(DispatchProblem problem, NodePieces node, LossCurvature? curvature, double usualMw, double penalty)
    {
        this.problem = problem;
        this.node = node;
        this.curvature = curvature;
        pieces = node.Pieces;
        units = pieces.First.Length;
        perMw = 1 / usualMw;
        response = new UnitResponse(pieces);
        Simplex = new Simplex(units, MostRows) { Penalty = penalty };
        scratch = new double[units + MostRows];
        offerPiece = new int[units];
        offerMw = new double[units];
        offerCost = new double[units];
        offerEntries = new double[units * MostRows];
        for (int row = 0; row < balance.Length; row++)
        {
            balance[row] = new BalanceRow(units);
        }
    }

    public bool HasRoomForBalance => rows < FirstBalanceRow + MostBalanceRows;

    private int FirstBalanceRow => node.LimitCount + 1;

    /// <summary>Starts on the node's pieces, with each unit as near to an output as they allow.</summary>
    public void Begin(double[] startMw, double[] anchorMw)
    {
        Simplex.Reset();
        for (int unit = 0; unit < units; unit++)
        {
            int piece = pieces.Locate(unit, startMw[unit]);
            double outputMw = Real.Clamp(startMw[unit], pieces.LowMw[piece], pieces.HighMw[piece]);
            Simplex.Place(unit, unit, piece, outputMw, CostOf(unit, piece, outputMw));
        }

        Bound = -Real.Huge;
        for (rows = 0; rows < node.LimitCount;)
        {
            AddRow(node.Limits[rows].Side * node.Limits[rows].Limit);
        }

        AddRow(perMw * problem.ReserveMw);
        AddBalance(1, anchorMw);
        AddBalance(-1, anchorMw);
    }

    /// <summary>Adds one side of the balance, exact at an anchor.</summary>
    public void AddBalance(int side, double[] anchorMw)
    {
        BalanceRow row = balance[rows - FirstBalanceRow];
        row.Lay(problem, curvature, side, anchorMw);
        pieces.Instructions += curvature == null ? 0 : InstructionCosts.LossPerPair * units * units;
        AddRow(perMw * row.TargetMw);
    }

    /// <summary>Raises the bound until it reaches the cutoff, or the mix's cost is within the precision or a small part of the way to the cutoff.</summary>
    public void Solve(double cutoff, double precision, bool hasAnswer)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            double cost = Simplex.Reprice();
            Bound = Real.Max(Bound, Respond());
            if (Bound >= cutoff || cost - Bound <= Real.Max(precision, hasAnswer ? 0.01 * (cutoff - cost) : 0) || !TakeOffers(0.1 * precision / units))
            {
                return;
            }
        }
    }

    /// <summary>How much the last prices reward a unit for the square of its output, which stands in for the bend of the losses.</summary>
    public double SquarePrice(int unit)
    {
        double price = 0;
        for (int row = FirstBalanceRow; row < rows; row++)
        {
            price += rowPrices[row] * perMw * balance[row - FirstBalanceRow].Square[unit];
        }

        return price;
    }

    /// <summary>The mean of the balance's anchors, by their last prices. A plane there bounds at least as well as they did together.</summary>
    public double[] MeanAnchorMw()
    {
        double[] meanMw = new double[units];
        double total = 0;
        for (int row = FirstBalanceRow; row < rows; row++)
        {
            double weight = rowPrices[row] + 1e-30;
            total += weight;
            for (int unit = 0; unit < units; unit++)
            {
                meanMw[unit] += (balance[row - FirstBalanceRow].AnchorMw[unit] - meanMw[unit]) * weight / total;
            }
        }

        return meanMw;
    }

    private void AddRow(double target)
    {
        for (int at = 0; at < Simplex.Size; at++)
        {
            scratch[at] = Simplex.Unit[at] < 0 ? 0 : Entry(rows, Simplex.Unit[at], Simplex.Piece[at], Simplex.OutputMw[at]);
        }

        Simplex.AddRow(scratch, targets[rows++] = target);
        pieces.Instructions += InstructionCosts.SimplexPerCell * Simplex.Size * Simplex.Size;
    }

    private double Entry(int row, int unit, int piece, double outputMw) =>
        row < node.LimitCount ? node.Level(piece, row)
        : row > node.LimitCount ? perMw * balance[row - FirstBalanceRow].EntryMw(unit, outputMw)
        : problem.ReserveMw > 0 ? perMw * pieces.ReserveAtMw(piece, outputMw)
        : 0;

    /// <summary>What a response takes the objective to be.</summary>
    private double CostOf(int unit, int piece, double outputMw) =>
        (pieces.Traits[piece] & Pieces.IsTame) != 0 ? pieces.CurveOf(unit, piece).Value(outputMw) : pieces.UnderEstimate(piece, outputMw);

    /// <summary>Asks every unit for its best response to the prices, and returns the bound that those give.</summary>
    private double Respond()
    {
        double bound = 0;
        double size = 0;
        for (int row = 0; row < rows; row++)
        {
            rowPrices[row] = Real.Max(0, Simplex.Prices[units + row]);
            bound += rowPrices[row] * targets[row];
            size += rowPrices[row] * Real.Abs(targets[row]);
        }

        PowerPrice = 0;
        for (int row = FirstBalanceRow; row < rows; row++)
        {
            PowerPrice += rowPrices[row] * perMw * balance[row - FirstBalanceRow].Side;
        }

        response.ReservePrice = ReservePrice = problem.ReserveMw > 0 ? perMw * rowPrices[node.LimitCount] : 0;
        for (int unit = 0; unit < units; unit++)
        {
            double price = 0;
            for (int row = FirstBalanceRow; row < rows; row++)
            {
                price += rowPrices[row] * perMw * balance[row - FirstBalanceRow].Linear[unit];
                bound -= rowPrices[row] * perMw * balance[row - FirstBalanceRow].Constant[unit];
            }

            response.Pull = -SquarePrice(unit);
            double least = MakeOffer(unit, price);
            bound += least;
            size += Real.Abs(least);
        }

        pieces.Instructions += (InstructionCosts.SimplexPerCell * Simplex.Size * Simplex.Size) + (InstructionCosts.OfferPerRow * rows * units)
            + (InstructionCosts.OfferPerCount * (node.LimitCount + 2) * pieces.Start[units]);
        return bound - (Margin * size);
    }

    private double MakeOffer(int unit, double price)
    {
        double least = double.MaxValue;
        for (int piece = pieces.Start[unit], end = pieces.Start[unit + 1]; piece < end; piece++)
        {
            // The counts pay each piece its own amount, so the pieces are opened one at a time.
            pieces.First[unit] = pieces.Last[unit] = piece;
            double value = response.Least(unit, price);
            for (int row = 0; row < node.LimitCount; row++)
            {
                value -= rowPrices[row] * node.Level(piece, row);
            }

            if (value < least)
            {
                least = value;
                offerPiece[unit] = piece;
                offerMw[unit] = response.OutputMw;
            }
        }

        pieces.First[unit] = pieces.Start[unit];
        offerCost[unit] = CostOf(unit, offerPiece[unit], offerMw[unit]);
        for (int row = 0; row < rows; row++)
        {
            offerEntries[(unit * MostRows) + row] = Entry(row, unit, offerPiece[unit], offerMw[unit]);
        }

        return least;
    }

    /// <returns>False if no offer lowers the mix's cost.</returns>
    private bool TakeOffers(double leastGain)
    {
        int pivots = 0;
        while (pivots < 2 * Simplex.Size && (EnterRow(leastGain) || EnterOffer(leastGain)))
        {
            pivots++;
        }

        pieces.Instructions += (pivots + 1) * Simplex.Size * (rows + 3) * InstructionCosts.PivotPerCell;
        return pivots > 0;
    }

    /// <summary>Lets in the surplus of a row whose price is negative, or the penalty of one whose price is above that.</summary>
    private bool EnterRow(double leastGain)
    {
        for (int row = 0; row < rows; row++)
        {
            double price = Simplex.Prices[units + row];
            if (price < -leastGain || price > Simplex.Penalty * (1 + 1e-9))
            {
                Array.Clear(scratch, 0, rows);
                scratch[row] = price < 0 ? -1 : 1;
                int at = Simplex.Enter(-1, scratch, 0, price < 0 ? price : Simplex.Penalty - price);
                if (at >= 0)
                {
                    Simplex.Place(at, -1, 0, 0, price < 0 ? 0 : Simplex.Penalty);
                    return true;
                }
            }
        }

        return false;
    }

    private bool EnterOffer(double leastGain)
    {
        double[] prices = Simplex.Prices;
        int best = -1;
        double least = -leastGain;
        for (int unit = 0; unit < units; unit++)
        {
            double reducedCost = offerCost[unit] - prices[unit];
            for (int row = 0, cell = unit * MostRows; row < rows; row++)
            {
                reducedCost -= prices[units + row] * offerEntries[cell + row];
            }

            if (reducedCost < least)
            {
                best = unit;
                least = reducedCost;
            }
        }

        int at = best < 0 ? -1 : Simplex.Enter(best, offerEntries, best * MostRows, least);
        if (at >= 0)
        {
            Simplex.Place(at, best, offerPiece[best], offerMw[best], offerCost[best]);
        }

        return at >= 0;
    }
}
