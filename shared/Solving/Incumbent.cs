using System;

namespace Basepoint.Solving;

/// <summary>The best dispatch found so far. Balance ranks first, then reserve, then the objective.</summary>
internal sealed class Incumbent(int unitCount)
{
    private const double ToleranceMw = DispatchProblem.ToleranceMw;

    /// <summary>Always within the windows and outside the zones. It outlasts <see cref="Forget"/>, as the next warm start.</summary>
    public readonly double[] OutputsMw = new double[unitCount];

    /// <summary>False until something has been offered for the present problem.</summary>
    public bool Exists;
    public double Value;

    /// <summary>Demand plus loss less generation; exactly 0 when the balance is met.</summary>
    public double ShortfallMw;

    /// <summary>Exactly 0 when the reserve is met.</summary>
    public double ReserveDeficitMw;

    /// <summary>The stage or swarm that found it.</summary>
    public string FoundBy = "";

    public bool IsFeasible => Exists && ShortfallMw == 0 && ReserveDeficitMw == 0;

    public void Forget() => Exists = false;

    /// <summary>Keeps a copy of the dispatch if it ranks above the one held. A tie goes to the one held.</summary>
    public bool Offer(double[] outputsMw, double value, double shortfallMw, double reserveDeficitMw, string foundBy)
    {
        shortfallMw = shortfallMw > ToleranceMw || shortfallMw < -ToleranceMw ? shortfallMw : 0;
        reserveDeficitMw = reserveDeficitMw > ToleranceMw ? reserveDeficitMw : 0;
        if (Exists && !IsBeatenBy(value, shortfallMw, reserveDeficitMw))
        {
            return false;
        }

        Array.Copy(outputsMw, OutputsMw, OutputsMw.Length);
        Exists = true;
        Value = value;
        ShortfallMw = shortfallMw;
        ReserveDeficitMw = reserveDeficitMw;
        FoundBy = foundBy;
        return true;
    }

    private bool IsBeatenBy(double value, double shortfallMw, double reserveDeficitMw)
    {
        double worseMw = (shortfallMw < 0 ? -shortfallMw : shortfallMw) - (ShortfallMw < 0 ? -ShortfallMw : ShortfallMw);
        if (Decides(worseMw, shortfallMw, ShortfallMw))
        {
            return worseMw < 0;
        }

        worseMw = reserveDeficitMw - ReserveDeficitMw;
        return Decides(worseMw, reserveDeficitMw, ReserveDeficitMw) ? worseMw < 0 : value < Value;
    }

    // Two misses that differ by rounding alone are a tie, but a miss never ties with none.
    private static bool Decides(double worseMw, double offeredMw, double heldMw) =>
        worseMw != 0 && (offeredMw == 0 || heldMw == 0 || worseMw > ToleranceMw || worseMw < -ToleranceMw);
}
