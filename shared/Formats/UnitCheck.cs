using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Finds what would break a solver in a unit whose values are each valid alone. Ask once for each unit, in order.</summary>
internal sealed class UnitCheck(Fleet fleet)
{
    /// <summary>Past this many radians a double no longer places the ripple to 9 digits.</summary>
    private const double MaxValveAngle = 1e7;

    private readonly Fuels fuels = fleet.Fuels;
    private double valveLobes;

    /// <returns>The cause, or null if the unit is sound.</returns>
    public string? Fault(int unit)
    {
        double minMw = fleet.MinMw[unit];
        double maxMw = fleet.MaxMw[unit];
        if (minMw > maxMw)
        {
            return "minMw " + NumberText.Format(minMw) + " is above maxMw " + NumberText.Format(maxMw);
        }

        if (minMw < 0 && fleet.MayStop[unit])
        {
            return "mayStop cannot go with a negative minMw, where 0 is an ordinary output";
        }

        int zone = fleet.Zones.Forbidding(unit, minMw);
        if (zone >= 0 && fleet.Zones.ToMw[zone] > maxMw)
        {
            return "the zones leave no allowed output from " + Range(minMw, maxMw);
        }

        string? fault = CoverFault(unit, minMw, maxMw);
        for (int fuel = fuels.Start[unit]; fault == null && fuel < fuels.Start[unit + 1]; fuel++)
        {
            double lowMw = Real.Clamp(fuels.FromMw[fuel], minMw, maxMw);
            double highMw = Real.Clamp(fuels.ToMw[fuel], minMw, maxMw);
            fault = CostFault(fuel, lowMw, highMw) ?? EmissionFault(fuel, lowMw, highMw);
        }

        return fault;
    }

    private static string Range(double fromMw, double toMw) => NumberText.Format(fromMw) + " to " + NumberText.Format(toMw) + " MW";

    /// <summary>No less than the size of the polynomial anywhere in the range.</summary>
    private static double Bound(double lowMw, double highMw, double c0, double c1, double c2, double c3)
    {
        double mw = Real.Max(Real.Abs(lowMw), Real.Abs(highMw));
        return Real.Abs(c0) + (mw * (Real.Abs(c1) + (mw * (Real.Abs(c2) + (mw * Real.Abs(c3))))));
    }

    private string? CoverFault(int unit, double minMw, double maxMw)
    {
        double coveredMw = minMw;
        while (true)
        {
            double reachMw = -Real.Huge;
            double nextStartMw = maxMw;
            for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1]; fuel++)
            {
                if (fuels.FromMw[fuel] <= coveredMw)
                {
                    reachMw = Real.Max(reachMw, fuels.ToMw[fuel]);
                }
                else
                {
                    nextStartMw = Real.Min(nextStartMw, fuels.FromMw[fuel]);
                }
            }

            if (reachMw >= maxMw)
            {
                return null;
            }

            if (reachMw <= coveredMw)
            {
                return "no fuel covers " + Range(coveredMw, nextStartMw) + "; together the fuels must cover minMw to maxMw";
            }

            coveredMw = reachMw;
        }
    }

    private string? CostFault(int fuel, double lowMw, double highMw)
    {
        if (Bound(lowMw, highMw, fuels.C0[fuel], fuels.C1[fuel], fuels.C2[fuel], fuels.C3[fuel]) > FleetRules.MaxValue)
        {
            return "the cost passes 1e18 an hour within " + Range(lowMw, highMw) + "; its coefficients must be for power in MW";
        }

        if (fuels.ValveAmplitude[fuel] == 0)
        {
            return null;
        }

        double frequency = fuels.ValveFrequency[fuel];
        double originMw = fuels.ValveOriginMw[fuel];
        valveLobes += frequency * (highMw - lowMw) / Real.Pi;
        if (valveLobes > FleetRules.MaxValveLobes)
        {
            return "the fleet is past the limit of 1000000 valve lobes; valveFrequency must be in radians per MW";
        }

        return frequency * Real.Max(Real.Abs(lowMw - originMw), Real.Abs(highMw - originMw)) > MaxValveAngle
            ? "valveOriginMw is too far from the unit's range for this valveFrequency"
            : null;
    }

    private string? EmissionFault(int fuel, double lowMw, double highMw)
    {
        double[] terms = fuels.Emissions;
        int count = fuels.Pollutants.Length;
        for (int pollutant = 0; pollutant < count; pollutant++)
        {
            int at = ((fuel * count) + pollutant) * Fuels.EmissionTerms;
            double power = terms[at + 3] == 0 ? 0 : Real.Max(terms[at + 4] * lowMw, terms[at + 4] * highMw);
            if (power > 600 || Bound(lowMw, highMw, terms[at], terms[at + 1], terms[at + 2], 0) + (Real.Abs(terms[at + 3]) * Real.Exp(power)) > FleetRules.MaxValue)
            {
                return "the emission of " + Spelling.Quote(fuels.Pollutants[pollutant]) + " passes 1e18 an hour within " + Range(lowMw, highMw)
                    + "; expRate and the other coefficients must be for power in MW, not per unit";
            }
        }

        return null;
    }
}
