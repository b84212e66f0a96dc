using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// The Lagrangian relaxation over the open pieces. It finds prices and a balanced relaxed dispatch, and then a bound that is valid
/// whatever those are. A unit's regret is how much worse its relaxed output is than its best response; the regrets add up to the gap.
/// </summary>
internal sealed class Relaxation
{
    /// <summary>The bound is lowered by this share of its terms' size, for rounding here and in any dispatch that it is compared with.</summary>
    private const double Margin = 1e-11;

    // A board's search for a price stops at this cost, and goes on in the next round, unless that has happened too often.
    private const int LeanInstructionsPerUnit = 1400;
    private const int MostShortRounds = 12;

    public readonly UnitResponse Response;
    public readonly LossModel? Losses;
    public readonly double[] OutputsMw;

    /// <summary>The targets: the problem's, unless they have proved to be out of reach.</summary>
    public double DemandMw;
    public double ReserveMw;

    /// <summary>If not <see cref="Miss.None"/>, the bound and the regrets are in MW of that miss instead of the objective.</summary>
    public Miss Missed;
    public double Bound;
    public double Price;

    /// <summary>The objective at the relaxed dispatch, if <see cref="IsAllowed"/>.</summary>
    public double Value;
    public double ShortfallMw;

    /// <summary>False if the search for the price was cut short.</summary>
    public bool IsPriceFound;

    /// <summary>False if an output lies between two pieces.</summary>
    public bool IsAllowed;

    /// <summary>The unit with the most regret, and its best response.</summary>
    public int WorstUnit;
    public double WorstRegret;
    public double WorstResponseMw;

    /// <summary>Regret below this is rounding.</summary>
    public double Noise;

    private readonly DispatchProblem problem;
    private readonly Pieces pieces;
    private readonly PriceSearch power;

    /// <summary>Null until <see cref="PrepareForReserve"/>.</summary>
    private ReserveSearch? reserve;

    public Relaxation(DispatchProblem problem, Pieces pieces, Scratch scratch, bool isLean)
    {
        this.problem = problem;
        this.pieces = pieces;
        OutputsMw = new double[problem.Fleet.UnitCount];
        Response = new UnitResponse(pieces);
        Losses = problem.Fleet.Losses == null ? null : new LossModel(problem.Fleet.Losses, OutputsMw, isLean);
        power = new PriceSearch(pieces, Response, Losses, scratch);
    }

    /// <summary>Each unit's term of the bound.</summary>
    public double[] Least => power.TrialCost;

    /// <summary>Scratch space until prices are next sought.</summary>
    public double[] SpareMw => power.TrialMw;

    /// <summary>A small plant's cycle has the least room for a long step, and zones make each trial dear.</summary>
    private int LeanTrials => OutputsMw.Length < 8 && problem.Fleet.Zones.FromMw.Length > 0 ? PriceSearch.LeastTrials : PriceSearch.FewTrials;

    private int MoveAnchorInstructions => OutputsMw.Length * (InstructionCosts.MoveAnchorPerUnit + (InstructionCosts.LossPerPair * OutputsMw.Length));

    /// <summary>What the units must deliver, with the losses taken as their plane.</summary>
    private double TargetMw => Losses == null ? DemandMw : DemandMw + Losses.OffsetMw;

    public void PrepareForReserve() => reserve ??= new ReserveSearch(problem, Response, power);

    /// <summary>Forgets the prices and the dispatch of earlier problems.</summary>
    public void Forget()
    {
        power.Price = Real.Huge;
        if (Losses != null)
        {
            for (int unit = 0; unit < OutputsMw.Length; unit++)
            {
                OutputsMw[unit] = 0.5 * (problem.LowMw[unit] + problem.HighMw[unit]);
            }

            Losses.Curvature.Reset();
            Losses.Reset(SpareMw);
            pieces.Instructions += MoveAnchorInstructions;
        }
    }

    /// <summary>Starts a search for prices. Without losses a node needs one. With them each starts from the last one's dispatch.</summary>
    /// <param name="round">How many this node has had.</param>
    public void Prepare(int round, double size)
    {
        IsPriceFound = true;
        Response.IgnoresObjective = false;
        Response.Pull = Response.ReservePrice = 0;

        // A price that a shortage drove sky-high is no place to start from, and its pull would freeze the units.
        if (Real.Abs(power.Price * DemandMw) > 1e3 * size && (round == 0 || Missed != Miss.Reserve))
        {
            power.Price = Real.Huge;
        }

        Losses?.Prepare(power.Price);
        if (ReserveMw > 0)
        {
            reserve!.Begin();
        }
    }

    /// <returns>False if the price of reserve needs another call.</returns>
    public bool FindPrices(int round, double size, double cutoff, bool isLean)
    {
        if (ReserveMw > 0)
        {
            pieces.Instructions += InstructionCosts.TryReservePricePerUnit * OutputsMw.Length;
            double hopeless = cutoff + (problem.Objective.IsLoss ? DemandMw : 0) + (size * (Losses == null ? 1e-9 : 1e-2));

            // A unit may idle for its reserve on the balance's tolerance. With no room for that trickle, its price would grow without limit.
            if (!reserve!.Step(problem.HasIdlers ? TargetMw + (0.5 * DispatchProblem.ToleranceMw) : TargetMw, ReserveMw, size, hopeless))
            {
                return false;
            }
        }
        else
        {
            // The next round goes on from this one's price, so a board may cut each short.
            int trials = isLean && Losses != null && power.Price < Real.Huge ? LeanTrials : PriceSearch.AmpleTrials;
            IsPriceFound = power.Solve(TargetMw, trials, isLean && round < MostShortRounds ? LeanInstructionsPerUnit * OutputsMw.Length : int.MaxValue);
        }

        if (Losses == null)
        {
            Array.Copy(power.OutputsMw, OutputsMw, OutputsMw.Length);
        }
        else
        {
            Losses.MoveTo(power.OutputsMw, SpareMw, power.Price, round < 60);
            pieces.Instructions += MoveAnchorInstructions;
        }

        ChoosePrices();
        return true;
    }

    /// <summary>Gives the response the pull that keeps the bound valid, and returns the unit's own price.</summary>
    public double PriceUnit(int unit)
    {
        if (Losses == null)
        {
            return Price;
        }

        Response.Pull = (Price < 0 ? Price : -Price) * Losses.Curvature.Shift(unit, Price);
        Response.AnchorMw = OutputsMw[unit];
        return Price * Losses.Yield[unit];
    }

    /// <summary>A unit left on the hump of a valve lobe often does better at its foot, with another unit taking the difference.</summary>
    /// <returns>True if the worst unit is on one. <see cref="SpareMw"/> then holds the dispatch with it moved.</returns>
    public bool TakeWorstOffItsHump()
    {
        int piece = pieces.Locate(WorstUnit, OutputsMw[WorstUnit]);
        Array.Copy(OutputsMw, SpareMw, OutputsMw.Length);
        SpareMw[WorstUnit] = 2 * OutputsMw[WorstUnit] < pieces.LowMw[piece] + pieces.HighMw[piece] ? pieces.LowMw[piece] : pieces.HighMw[piece];
        return pieces.Sag[piece] < 0;
    }

    private void ChoosePrices()
    {
        Missed = power.MissMw != 0 ? Miss.Balance : ReserveMw > 0 && reserve!.IsShort ? Miss.Reserve : Miss.None;
        Price = Missed == Miss.None ? power.Price : Missed == Miss.Reserve ? power.Price / Response.ReservePrice : power.MissMw > 0 ? 1 : -1;
        if (Missed != Miss.None)
        {
            Response.IgnoresObjective = true;
            Response.ReservePrice = Missed == Miss.Reserve ? 1 : 0;
        }
    }

    /// <summary>The bound at the prices just found, and the regrets of the relaxed dispatch.</summary>
    public void FindBound()
    {
        UnitResponse response = Response;
        double targetMw = TargetMw;
        double reservePrice = response.ReservePrice;
        double bound = (Price * targetMw) + (reservePrice * ReserveMw);
        double size = Real.Abs(Price * targetMw) + (reservePrice * ReserveMw);
        double totalValue = 0;
        double shortfallMw = targetMw;
        IsAllowed = true;
        WorstRegret = 0;
        WorstUnit = -1;
        for (int unit = 0; unit < OutputsMw.Length; unit++)
        {
            double price = Losses == null ? Price : PriceUnit(unit);
            double outputMw = OutputsMw[unit];
            double least = power.TrialCost[unit] = response.Least(unit, price);
            bool isItsResponse = outputMw == response.OutputMw && response.MwPerPrice == 0 && reservePrice == 0 && !pieces.MaySpanLobes;
            totalValue += isItsResponse ? least + (price * outputMw) : NoteRegret(unit, price, least);
            shortfallMw -= Losses == null ? outputMw : Losses.Yield[unit] * outputMw;
            bound += least;
            size += least < 0 ? -least : least;
        }

        double offset = problem.Objective.IsLoss && Missed == Miss.None ? DemandMw : 0;
        Noise = size * (Missed == Miss.None ? Margin : 1e-14);
        Bound = bound - offset - Noise;

        // A unit that starts at 0 MW brings its reserve for next to no output, which the balance's tolerance allows.
        Bound -= Missed == Miss.Reserve ? Real.Abs(Price) * DispatchProblem.ToleranceMw : 0;
        Value = totalValue - offset;
        ShortfallMw = shortfallMw;
        pieces.Instructions += OutputsMw.Length * (Losses == null ? InstructionCosts.BoundPerUnit : InstructionCosts.BoundPerUnitWithLosses);
    }

    /// <summary>Notes a unit's regret, and returns its true value.</summary>
    private double NoteRegret(int unit, double price, double least)
    {
        double outputMw = OutputsMw[unit];
        int piece = pieces.Locate(unit, outputMw);
        double intoMw = outputMw - pieces.LowMw[piece];
        double value = 0;
        double regret;
        if (intoMw < 0 && piece > pieces.First[unit])
        {
            // No value exists between pieces. Such a unit comes before all others, and the deepest first.
            IsAllowed = false;
            regret = Real.Huge * (1 + Real.Min(-intoMw, outputMw - pieces.HighMw[piece - 1]));
        }
        else
        {
            if (!Response.IgnoresObjective)
            {
                value = pieces.CurveOf(unit, piece).Value(outputMw);
            }

            regret = value - (price * outputMw) - least;
            if (Response.ReservePrice != 0)
            {
                regret -= Response.ReservePrice * pieces.ReserveAtMw(piece, outputMw);
            }
        }

        if (regret > WorstRegret)
        {
            WorstRegret = regret;
            WorstUnit = unit;
            WorstResponseMw = Response.OutputMw;
        }

        pieces.Instructions += InstructionCosts.NoteRegret + (problem.Objective.WeighsEmission ? InstructionCosts.LoadingEmissions(problem.Objective) : 0);
        return value;
    }
}
