using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>The cost and emission curves of every unit's fuels, one array for each coefficient.</summary>
internal sealed class Fuels
{
    /// <summary>A fuel still counts this far outside its range, so that rounding cannot switch a unit to a dearer one.</summary>
    public const double EdgeMw = 1e-7;

    /// <summary>The numbers of one emission curve: c0, c1, c2, expAmplitude, expRate.</summary>
    public const int EmissionTerms = 5;

    /// <summary>Unit i has fuels Start[i] up to Start[i + 1], in file order. Together they cover its range.</summary>
    public readonly int[] Start;
    public double[] FromMw;
    public double[] ToMw;
    public double[] C0;
    public double[] C1;
    public double[] C2;
    public double[] C3;

    /// <summary>Never negative, and 0 where the frequency is 0: the ripple does not depend on either sign.</summary>
    public double[] ValveAmplitude;

    /// <summary>In radians per MW; never negative.</summary>
    public double[] ValveFrequency;
    public double[] ValveOriginMw;

    /// <summary>The pollutants of all fuels, in order of first mention.</summary>
    public readonly string[] Pollutants;

    /// <summary>A curve starts at (fuel · pollutants + pollutant) · <see cref="EmissionTerms"/>.</summary>
    public readonly double[] Emissions;

    public Fuels(int[] start, string[] pollutants)
    {
        int count = start[start.Length - 1];
        Start = start;
        FromMw = new double[count];
        ToMw = new double[count];
        C0 = new double[count];
        C1 = new double[count];
        C2 = new double[count];
        C3 = new double[count];
        ValveAmplitude = new double[count];
        ValveFrequency = new double[count];
        ValveOriginMw = new double[count];
        Pollutants = pollutants;
        Emissions = new double[count * pollutants.Length * EmissionTerms];
    }

    /// <summary>Null unless the case names a fuel.</summary>
    public string?[]? Names { get; set; }

    public bool HasRipple
    {
        get
        {
            foreach (double amplitude in ValveAmplitude)
            {
                if (amplitude != 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>An array with so many numbers for each pollutant.</summary>
    public double[] NewPerPollutant(int each) => new double[each * Pollutants.Length];

    /// <summary>The cheapest fuel whose range holds the output; outside every range, the nearest.</summary>
    public int Burnt(int unit, double outputMw)
    {
        int best = Start[unit];
        int end = Start[unit + 1];
        if (best + 1 == end)
        {
            return best;
        }

        double nearestMw = DistanceMw(best, outputMw);
        double least = Real.Huge;
        for (int fuel = best + 1; fuel < end; fuel++)
        {
            double distanceMw = DistanceMw(fuel, outputMw);
            if (distanceMw < nearestMw)
            {
                best = fuel;
                nearestMw = distanceMw;
                least = Real.Huge;
            }
            else if (distanceMw == nearestMw)
            {
                // Only a tie needs the costs.
                double cost = Cost(fuel, outputMw);
                least = least < Real.Huge ? least : Cost(best, outputMw);
                best = cost < least ? fuel : best;
                least = cost < least ? cost : least;
            }
        }

        return best;
    }

    public double Cost(int fuel, double outputMw)
    {
        double cost = C0[fuel] + (outputMw * (C1[fuel] + (outputMw * (C2[fuel] + (outputMw * C3[fuel])))));
        double amplitude = ValveAmplitude[fuel];
        if (amplitude == 0)
        {
            return cost;
        }

        double ripple = amplitude * Real.Sin(ValveFrequency[fuel] * (outputMw - ValveOriginMw[fuel]));
        return ripple < 0 ? cost - ripple : cost + ripple;
    }

    public double Emission(int fuel, int pollutant, double outputMw)
    {
        double[] terms = Emissions;
        int at = ((fuel * Pollutants.Length) + pollutant) * EmissionTerms;
        double emission = terms[at] + (outputMw * (terms[at + 1] + (outputMw * terms[at + 2])));
        return terms[at + 3] == 0 ? emission : emission + (terms[at + 3] * Real.Exp(terms[at + 4] * outputMw));
    }

    private double DistanceMw(int fuel, double outputMw)
    {
        double belowMw = FromMw[fuel] - outputMw - EdgeMw;
        double aboveMw = outputMw - ToMw[fuel] - EdgeMw;
        return belowMw > 0 ? belowMw : aboveMw > 0 ? aboveMw : 0;
    }
}
