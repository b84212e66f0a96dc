using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// The stretches of each unit's allowed range on which the objective is smooth and the reserve linear, in ascending order.
/// Each has an under-estimate that is exact at both ends: Value + Chord·t − Sag·t·(width − t), with t measured from its low end.
/// </summary>
internal sealed class Pieces
{
    /// <summary>The under-estimate is the objective itself.</summary>
    public const byte IsExact = 1;

    /// <summary>The objective's curvature is a convex function here, so it has at most two local minima, whatever the price.</summary>
    public const byte IsTame = 2;
    public const byte IsConvex = 4;

    /// <summary>Each further MW of output is one less of reserve.</summary>
    public const byte UsesReserve = 8;

    /// <summary>The piece holds valve points. Its under-estimate leaves the ripple out, and so is exact on those, and not at its ends.</summary>
    public const byte SpansLobes = 16;

    /// <summary>The fuel of a unit that is stopped.</summary>
    public const int NoFuel = -1;

    public readonly UnitCurve Curve;

    /// <summary>Unit i has pieces Start[i] up to Start[i + 1]. The search has narrowed it to First[i] through Last[i].</summary>
    public readonly int[] Start;
    public readonly int[] First;
    public readonly int[] Last;

    /// <summary>The ends as narrowed. Only the low end of a unit's first piece, and the high end of its last, can differ from those as cut.</summary>
    public readonly double[] LowMw;
    public readonly double[] HighMw;
    public readonly double[] Value;
    public readonly double[] Chord;
    public readonly double[] Sag;

    public readonly int[] Fuel;
    public readonly byte[] Traits;

    /// <summary>At the low end. Null until <see cref="PrepareForReserve"/>.</summary>
    public double[]? ReserveMw;

    /// <summary>False while every valve point is the end of a piece.</summary>
    public bool MaySpanLobes;

    /// <summary>Estimated device instructions. Every stage adds its own, and the planner resets it for each slice.</summary>
    public int Instructions;

    private readonly DispatchProblem problem;

    // Those two ends of each unit, as cut.
    private readonly double[] firstCutMw;
    private readonly double[] lastCutMw;

    public Pieces(DispatchProblem problem, int capacity)
    {
        this.problem = problem;
        int units = problem.Fleet.UnitCount;
        Curve = new UnitCurve(problem.Objective);
        Start = new int[units + 1];
        First = new int[units];
        Last = new int[units];
        firstCutMw = new double[units];
        lastCutMw = new double[units];
        LowMw = new double[capacity];
        HighMw = new double[capacity];
        Value = new double[capacity];
        Chord = new double[capacity];
        Sag = new double[capacity];
        Fuel = new int[capacity];
        Traits = new byte[capacity];
    }

    public void PrepareForReserve() => ReserveMw ??= new double[Value.Length];

    /// <summary>The true objective on a piece, until the next is asked for.</summary>
    public UnitCurve CurveOf(int unit, int piece)
    {
        if (Fuel[piece] == NoFuel)
        {
            Curve.LoadConstant(problem.UnitValue(unit, 0));
        }
        else
        {
            Curve.Load(unit, Fuel[piece]);
        }

        return Curve;
    }

    /// <summary>Opens to a unit the pieces that have just been fitted for it, from its start up to an index.</summary>
    public void Open(int unit, int end)
    {
        Start[unit + 1] = end;
        firstCutMw[unit] = LowMw[First[unit] = Start[unit]];
        lastCutMw[unit] = HighMw[Last[unit] = end - 1];
    }

    /// <summary>A piece's low end as cut.</summary>
    public double FromMw(int unit, int piece) => piece == First[unit] ? firstCutMw[unit] : LowMw[piece];

    public double ToMw(int unit, int piece) => piece == Last[unit] ? lastCutMw[unit] : HighMw[piece];

    /// <summary>Confines a unit to a range, which may be wider than its present one, and fits the pieces that this changes.</summary>
    /// <returns>False, with nothing changed, if no piece lies in the range.</returns>
    public bool Confine(int unit, double lowMw, double highMw)
    {
        int first = Start[unit];
        int last = Start[unit + 1] - 1;

        // A piece that only touches the range is left out when its neighbour holds the same point.
        while (first < last && (ToMw(unit, first) < lowMw || FromMw(unit, first + 1) == lowMw))
        {
            first++;
        }

        while (first < last && (FromMw(unit, last) > highMw || ToMw(unit, last - 1) == highMw))
        {
            last--;
        }

        double firstToMw = ToMw(unit, first);
        double lastFromMw = FromMw(unit, last);
        if (lowMw > highMw || firstToMw < lowMw || lastFromMw > highMw)
        {
            return false;
        }

        // A piece that is no longer an end gets its own ends back.
        for (int side = 0, piece = First[unit]; side < 2; side++, piece = Last[unit])
        {
            if (piece != first && piece != last)
            {
                Refit(unit, piece, FromMw(unit, piece), ToMw(unit, piece));
            }
        }

        lowMw = Real.Max(lowMw, firstCutMw[unit] = FromMw(unit, first));
        highMw = Real.Min(highMw, lastCutMw[unit] = ToMw(unit, last));
        Refit(unit, First[unit] = first, lowMw, first == last ? highMw : firstToMw);
        Refit(unit, Last[unit] = last, first == last ? lowMw : lastFromMw, highMw);
        Instructions += InstructionCosts.Confine + (InstructionCosts.ConfinePerPiece * (Start[unit + 1] - Start[unit]));
        return true;
    }

    /// <summary>Where a unit's piece spans lobes, moves its output to the nearest valve point on that piece, if there is one.</summary>
    public void SnapToValvePoints(double[] outputsMw)
    {
        Fuels fuels = problem.Fleet.Fuels;
        for (int unit = 0; MaySpanLobes && unit < outputsMw.Length; unit++)
        {
            int piece = Locate(unit, outputsMw[unit]);
            if ((Traits[piece] & SpansLobes) != 0)
            {
                int fuel = Fuel[piece];
                double lobe = UnitCurve.LobeAt(fuels, fuel, outputsMw[unit] + (0.5 * UnitCurve.LobeWidthMw(fuels, fuel)));
                outputsMw[unit] = Real.Clamp(UnitCurve.ValvePointMw(fuels, fuel, lobe), LowMw[piece], HighMw[piece]);
                Instructions += InstructionCosts.SnapUnit;
            }
        }
    }

    /// <summary>The first piece still open to the unit that reaches the output. The output may lie in the gap below it.</summary>
    public int Locate(int unit, double outputMw)
    {
        int piece = First[unit];
        for (int last = Last[unit]; piece < last && HighMw[piece] < outputMw;)
        {
            piece++;
        }

        return piece;
    }

    public double UnderEstimate(int piece, double outputMw) =>
        Value[piece] + ((outputMw - LowMw[piece]) * (Chord[piece] - (Sag[piece] * (HighMw[piece] - outputMw))));

    /// <summary>Only while the problem asks for a reserve.</summary>
    public double ReserveAtMw(int piece, double outputMw) => ReserveMw![piece] - ((Traits[piece] & UsesReserve) != 0 ? outputMw - LowMw[piece] : 0);

    /// <summary>Sets a piece's ends and its under-estimate between them.</summary>
    public void Fit(int unit, int piece, double lowMw, double highMw)
    {
        UnitCurve curve = CurveOf(unit, piece);
        LowMw[piece] = lowMw;
        HighMw[piece] = highMw;
        double widthMw = highMw - lowMw;
        int traits = IsExact;
        if (curve.C3 == 0 && curve.ExponentialSign == 0)
        {
            double c2 = curve.C2;
            Value[piece] = curve.C0 + (lowMw * (curve.C1 + (lowMw * c2)));
            Chord[piece] = curve.C1 + (c2 * (lowMw + highMw));
            Sag[piece] = c2;
        }
        else
        {
            Value[piece] = curve.EvaluateSmooth(lowMw);
            Chord[piece] = widthMw > 0 ? (curve.EvaluateSmooth(highMw) - Value[piece]) / widthMw : 0;
            Sag[piece] = 0.5 * curve.CurvatureLimit(lowMw, highMw, 1);
            traits = 0;
            Instructions += InstructionCosts.FitBeyondQuadratic;
        }

        if (curve.Amplitude != 0 && MaySpanLobes && HoldsValvePoint(Fuel[piece], lowMw, highMw))
        {
            traits = SpansLobes;
        }
        else if (curve.Amplitude != 0)
        {
            AddRipple(piece, lowMw, highMw);
            traits = 0;
        }

        if (traits == 0 && Sag[piece] > 0 && curve.ExponentialSign >= 0)
        {
            double mostBend = curve.Amplitude * curve.Frequency * curve.Frequency;
            traits = curve.CurvatureLimit(lowMw, highMw, -1) > mostBend ? IsTame | IsConvex : IsTame;
        }

        if (problem.ReserveMw > 0)
        {
            double reserveMw = ReserveMw![piece] = problem.UnitReserveMw(unit, lowMw);
            double roundingMw = 1e-10 + (1e-15 * (reserveMw + Real.Abs(highMw)));
            traits |= widthMw > 0 && reserveMw - problem.UnitReserveMw(unit, highMw) > widthMw - roundingMw ? UsesReserve : 0;
            Instructions += InstructionCosts.FitReserve;
        }

        Traits[piece] = (byte)traits;
        Instructions += InstructionCosts.Fit;
    }

    private bool HoldsValvePoint(int fuel, double lowMw, double highMw)
    {
        Fuels fuels = problem.Fleet.Fuels;
        double roundingMw = 1e-12 * (1 + Real.Abs(highMw));
        Instructions += InstructionCosts.FitManyLobes;
        return UnitCurve.LobeAt(fuels, fuel, lowMw + roundingMw) < UnitCurve.LobeAt(fuels, fuel, highMw - roundingMw);
    }

    private void Refit(int unit, int piece, double lowMw, double highMw)
    {
        if (lowMw != LowMw[piece] || highMw != HighMw[piece])
        {
            Fit(unit, piece, lowMw, highMw);
        }
    }

    /// <summary>The ripple is at least its chord plus hump·t·(width − t); docs/explanation/solver.md derives the hump.</summary>
    private void AddRipple(int piece, double lowMw, double highMw)
    {
        UnitCurve curve = Curve;
        double widthMw = highMw - lowMw;
        double frequency = curve.Frequency;
        if (widthMw * frequency > Real.Pi * (1 - 1e-13))
        {
            Sag[piece] -= curve.Amplitude * frequency / widthMw;
            return;
        }

        double atLow = curve.Ripple(lowMw);
        double atHigh = curve.Ripple(highMw);
        double chord = widthMw > 0 ? (atHigh - atLow) / widthMw : 0;

        // This weaker hump needs no cosine. It is enough if it already makes the piece concave, and as good on a narrow one.
        double hump = frequency * frequency * (atLow + atHigh + (atLow < atHigh ? atLow : atHigh)) * (1.0 / 6);
        if (hump < Sag[piece] && widthMw * frequency > 0.3)
        {
            double startMw = curve.LobeStartMw(0.5 * (lowMw + highMw));
            double steepest = curve.Amplitude * frequency;
            double aboveChord = (steepest * Real.Cos(frequency * (lowMw - startMw))) - chord;
            double belowChord = chord - (steepest * Real.Cos(frequency * (highMw - startMw)));
            hump = Real.Min(aboveChord, belowChord) / widthMw;
            Instructions += InstructionCosts.FitHump;
        }

        Value[piece] += atLow;
        Chord[piece] += chord;
        Sag[piece] -= hump;
        Instructions += InstructionCosts.FitRipple;
    }
}
