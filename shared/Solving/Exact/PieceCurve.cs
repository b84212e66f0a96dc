using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>The true objective of one unit on one fuel and one valve lobe, where it is smooth. One instance serves every piece in turn.</summary>
internal sealed class PieceCurve(DispatchProblem problem)
{
    /// <summary>The fuel of a unit that is stopped.</summary>
    public const int NoFuel = -1;

    public double C0;
    public double C1;
    public double C2;
    public double C3;
    public double Amplitude;
    public double Frequency;
    public double OriginMw;

    /// <summary>0 without exponential terms, -1 if any has a negative amplitude, and otherwise 1.</summary>
    public int ExponentialSign;

    /// <summary>The results of <see cref="Evaluate"/> and <see cref="EvaluateSmooth"/>.</summary>
    public double Slope;
    public double Curvature;

    private int loadedUnit = -1;
    private int loadedFuel;

    /// <summary>Call when the objective may have changed.</summary>
    public void Unload() => loadedUnit = -1;

    public void Load(int unit, int fuel)
    {
        if (unit == loadedUnit && fuel == loadedFuel)
        {
            return;
        }

        loadedUnit = unit;
        loadedFuel = fuel;
        ExponentialSign = 0;
        Objective objective = problem.Objective;
        if (fuel == NoFuel || objective.IsLoss)
        {
            // In balance the loss is generation less demand, so the least generation has the least loss.
            C0 = fuel == NoFuel ? problem.UnitValue(unit, 0) : 0;
            C1 = 1;
            C2 = C3 = Amplitude = 0;
            return;
        }

        Fuels fuels = problem.Fleet.Fuels;
        double weight = objective.FuelWeight[unit];
        C0 = weight * fuels.C0[fuel];
        C1 = weight * fuels.C1[fuel];
        C2 = weight * fuels.C2[fuel];
        C3 = weight * fuels.C3[fuel];
        Amplitude = weight * fuels.ValveAmplitude[fuel];
        Frequency = fuels.ValveFrequency[fuel];
        OriginMw = fuels.ValveOriginMw[fuel];
        if (objective.WeighsEmission)
        {
            LoadEmissions(fuels);
        }
    }

    /// <summary>The ripple's height, which spares the sine on a valve point.</summary>
    public double Ripple(double outputMw)
    {
        double turns = (outputMw - OriginMw) * Frequency * (1 / Real.Pi);
        double phase = (turns - (long)(turns < 0 ? turns - 0.5 : turns + 0.5)) * Real.Pi;
        phase = phase < 0 ? -phase : phase;
        return Amplitude * (phase < 1e-6 ? phase : Real.Sin(phase));
    }

    /// <summary>The valve point that starts the lobe around an output.</summary>
    public double LobeStartMw(double outputMw)
    {
        double lobeMw = Real.Pi / Frequency;
        return OriginMw + (Real.Floor((outputMw - OriginMw) / lobeMw) * lobeMw);
    }

    public double Value(double outputMw) => Amplitude == 0 ? EvaluateSmooth(outputMw) : EvaluateSmooth(outputMw) + Ripple(outputMw);

    /// <summary>The value without the ripple; sets <see cref="Slope"/> and <see cref="Curvature"/> likewise.</summary>
    public double EvaluateSmooth(double outputMw)
    {
        double cubic = C3 * outputMw;
        double value = C0 + (outputMw * (C1 + (outputMw * (C2 + cubic))));
        Slope = C1 + (outputMw * ((2 * C2) + (3 * cubic)));
        Curvature = (2 * C2) + (6 * cubic);
        return ExponentialSign == 0 ? value : value + AddExponentials(outputMw);
    }

    /// <summary>The value on the lobe that starts at the given valve point; sets <see cref="Slope"/> and <see cref="Curvature"/>.</summary>
    public double Evaluate(double outputMw, double lobeStartMw)
    {
        double value = EvaluateSmooth(outputMw);
        if (Amplitude == 0)
        {
            return value;
        }

        double phase = Frequency * (outputMw - lobeStartMw);
        double ripple = Amplitude * Real.Sin(phase);
        Slope += Amplitude * Frequency * Real.Sin(phase + (Real.Pi / 2));
        Curvature -= Frequency * Frequency * ripple;
        return value + ripple;
    }

    /// <summary>The most (side 1) or least (side -1) curvature without the ripple. Each term is monotone, so its ends decide.</summary>
    public double CurvatureLimit(double lowMw, double highMw, int side)
    {
        double limit = (2 * C2) + (6 * C3 * (C3 * side > 0 ? highMw : lowMw));
        Fuels fuels = problem.Fleet.Fuels;
        for (int pollutant = 0; ExponentialSign != 0 && pollutant < fuels.Pollutants.Length; pollutant++)
        {
            double amplitude = ExponentialTerm(fuels, pollutant, out double rate);
            limit += amplitude * rate * rate * Real.Exp(rate * (amplitude * rate * side > 0 ? highMw : lowMw));
        }

        return limit;
    }

    private void LoadEmissions(Fuels fuels)
    {
        int count = fuels.Pollutants.Length;
        for (int pollutant = 0; pollutant < count; pollutant++)
        {
            double weight = problem.Objective.EmissionWeight[(loadedUnit * count) + pollutant];
            int at = ((loadedFuel * count) + pollutant) * Fuels.EmissionTerms;
            C0 += weight * fuels.Emissions[at];
            C1 += weight * fuels.Emissions[at + 1];
            C2 += weight * fuels.Emissions[at + 2];
            double amplitude = weight * fuels.Emissions[at + 3];
            ExponentialSign = amplitude < 0 || ExponentialSign < 0 ? -1 : amplitude > 0 ? 1 : ExponentialSign;
        }
    }

    private double AddExponentials(double outputMw)
    {
        Fuels fuels = problem.Fleet.Fuels;
        double sum = 0;
        for (int pollutant = 0; pollutant < fuels.Pollutants.Length; pollutant++)
        {
            double amplitude = ExponentialTerm(fuels, pollutant, out double rate);
            double term = amplitude == 0 ? 0 : amplitude * Real.Exp(rate * outputMw);
            sum += term;
            Slope += term * rate;
            Curvature += term * rate * rate;
        }

        return sum;
    }

    private double ExponentialTerm(Fuels fuels, int pollutant, out double rate)
    {
        int count = fuels.Pollutants.Length;
        int at = ((loadedFuel * count) + pollutant) * Fuels.EmissionTerms;
        rate = fuels.Emissions[at + 4];
        return problem.Objective.EmissionWeight[(loadedUnit * count) + pollutant] * fuels.Emissions[at + 3];
    }
}
