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

        double nearestMw = double.MaxValue;
        for (int fuel = best; fuel < end; fuel++)
        {
            double distanceMw = outputMw > ToMw[fuel] ? outputMw - ToMw[fuel] : FromMw[fuel] - outputMw;
            distanceMw = distanceMw > EdgeMw ? distanceMw : 0;

            // Only a tie needs the costs.
            if (distanceMw < nearestMw || (distanceMw == nearestMw && Cost(fuel, outputMw) < Cost(best, outputMw)))
            {
                best = fuel;
                nearestMw = distanceMw;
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

    /// <summary>The difference of two <see cref="Cost"/>s, to 0.25% of the ripple, in a third of the instructions: a parabola stands in for each lobe's sine.</summary>
    public double RoughCostOfMove(int fuel, double fromMw, double toMw)
    {
        double lobesPerMw = ValveFrequency[fuel] * (1 / Real.Pi), originMw = ValveOriginMw[fuel];
        double from = (fromMw - originMw) * lobesPerMw, to = (toMw - originMw) * lobesPerMw;
        from -= (long)from;
        to -= (long)to;
        from = (from < 0 ? -from : from) - (from * from);
        to = (to < 0 ? -to : to) - (to * to);
        double sumMw = fromMw + toMw;
        return ((toMw - fromMw) * (C1[fuel] + (C2[fuel] * sumMw) + (C3[fuel] * ((sumMw * sumMw) - (fromMw * toMw)))))
            + (ValveAmplitude[fuel] * (to - from) * (3.1 + (3.6 * (to + from))));
    }

    public double Emission(int fuel, int pollutant, double outputMw)
    {
        double[] terms = Emissions;
        int at = ((fuel * Pollutants.Length) + pollutant) * EmissionTerms;
        double emission = terms[at] + (outputMw * (terms[at + 1] + (outputMw * terms[at + 2])));
        return terms[at + 3] == 0 ? emission : emission + (terms[at + 3] * Real.Exp(terms[at + 4] * outputMw));
    }
}
