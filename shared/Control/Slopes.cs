using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>The first and second derivatives of a unit's share of the objective.</summary>
internal sealed class Slopes(Objective objective)
{
    /// <summary>
    /// Left by <see cref="At"/>. It leaves out the valve ripple, which is concave within a lobe: the quadratic model then
    /// lies above the cost, so a move that the model favours really saves.
    /// </summary>
    public double Curvature;

    /// <summary>Left by <see cref="At"/>: the ripple's steepest slope if it outweighs the curvature, so that the lobe is a hump; else 0.</summary>
    public double HumpSlope;

    /// <summary>Left by <see cref="At"/>: the slope without the ripple and without emissions.</summary>
    public double SmoothSlope;

    /// <summary>Left by <see cref="At"/> for a rippled fuel: the width of a whole lobe.</summary>
    public double LobeMw;

    /// <summary>The slope at an output, on the fuel and valve lobe that hold <paramref name="insideMw"/>.</summary>
    public double At(int unit, double outputMw, double insideMw)
    {
        Fuels all = objective.Fuels;
        int fuel = all.Start[unit];
        if (fuel + 1 != all.Start[unit + 1])
        {
            fuel = all.Burnt(unit, insideMw);
        }

        double cubic = 3 * all.C3[fuel] * outputMw;
        double square = 2 * all.C2[fuel];
        double slope = all.C1[fuel] + (outputMw * (square + cubic));
        double amplitude = all.ValveAmplitude[fuel];
        double weight = objective.FuelWeight[unit];
        HumpSlope = 0;
        SmoothSlope = weight * slope;
        if (amplitude != 0)
        {
            double frequency = all.ValveFrequency[fuel];
            HumpSlope = amplitude * frequency * frequency > 5 * (square + cubic + cubic) && !objective.WeighsEmission ? weight * amplitude * frequency : 0;
            LobeMw = Real.Pi / frequency;
            double lobes = (insideMw - all.ValveOriginMw[fuel]) / LobeMw;
            double share = lobes - (long)lobes;
            share = share < 0 ? share + 1 : share;

            // Most units sit on a valve point, where the cosine is known.
            slope += amplitude * frequency * (share < 1e-6 ? 1 : share > 1 - 1e-6 ? -1 : Real.Cos(share * Real.Pi));
        }

        Curvature = weight * (square + cubic + cubic);
        return objective.WeighsEmission ? (weight * slope) + EmissionSlope(unit, fuel, outputMw) : weight * slope;
    }

    /// <summary>The valve ripple's part of the objective.</summary>
    public double Ripple(int unit, double outputMw)
    {
        Fuels fuels = objective.Fuels;
        int fuel = fuels.Burnt(unit, outputMw);
        double amplitude = fuels.ValveAmplitude[fuel] * objective.FuelWeight[unit];
        return amplitude == 0 ? 0 : amplitude * Real.Abs(Real.Sin(fuels.ValveFrequency[fuel] * (outputMw - fuels.ValveOriginMw[fuel])));
    }

    private double EmissionSlope(int unit, int fuel, double outputMw)
    {
        double[] terms = objective.Fuels.Emissions;
        int count = objective.Fuels.Pollutants.Length;
        double slope = 0;
        for (int pollutant = 0; pollutant < count; pollutant++)
        {
            double weight = objective.EmissionWeight[(unit * count) + pollutant];
            int at = ((fuel * count) + pollutant) * Fuels.EmissionTerms;
            double rate = terms[at + 4];
            double growth = terms[at + 3] == 0 ? 0 : terms[at + 3] * rate * Real.Exp(rate * outputMw);
            slope += weight * (terms[at + 1] + (2 * terms[at + 2] * outputMw) + growth);
            Curvature += weight * ((2 * terms[at + 2]) + (growth * rate));
        }

        return slope;
    }
}
