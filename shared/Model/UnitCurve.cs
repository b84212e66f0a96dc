using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>
/// One unit's share of an objective on one fuel: its value, slope, curvature and valve lobes. Within a lobe it is smooth.
/// One instance serves every unit in turn.
/// </summary>
internal sealed class UnitCurve(Objective objective)
{
    // The polynomial and the ripple, with every weight and price folded in.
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

    /// <summary>The distance between the valve points of a fuel that has a ripple.</summary>
    public static double LobeWidthMw(Fuels fuels, int fuel) => Real.Pi / fuels.ValveFrequency[fuel];

    /// <summary>The lobe around an output, as a whole number. Lobe 0 starts at the ripple's origin.</summary>
    public static double LobeAt(Fuels fuels, int fuel, double outputMw) =>
        Real.Floor((outputMw - fuels.ValveOriginMw[fuel]) / (Real.Pi / fuels.ValveFrequency[fuel]));

    /// <summary>The valve point that starts a lobe.</summary>
    public static double ValvePointMw(Fuels fuels, int fuel, double lobe) => fuels.ValveOriginMw[fuel] + (lobe * (Real.Pi / fuels.ValveFrequency[fuel]));

    /// <summary>Call when the objective may have changed.</summary>
    public void Unload() => loadedUnit = -1;

    /// <summary>Takes up the fuel that a unit burns at an output, as the objective now stands.</summary>
    public void LoadAt(int unit, double outputMw)
    {
        loadedUnit = -1;
        Load(unit, objective.Fuels.Burnt(unit, outputMw));
    }

    /// <summary>Takes up a curve that is flat, as a stopped unit's is.</summary>
    public void LoadConstant(double value)
    {
        loadedUnit = -1;
        ExponentialSign = 0;
        C0 = value;
        C1 = C2 = C3 = Amplitude = 0;
    }

    /// <summary>Takes up one fuel of a unit, unless it is the one in hand.</summary>
    public void Load(int unit, int fuel)
    {
        if (unit == loadedUnit && fuel == loadedFuel)
        {
            return;
        }

        loadedUnit = unit;
        loadedFuel = fuel;
        ExponentialSign = 0;
        Fuels fuels = objective.Fuels;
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

        // In balance the loss is generation less demand, so the least generation has the least loss.
        if (objective.IsLoss)
        {
            C1 += 1;
        }

        if (objective.PricePerMwh != null)
        {
            C1 += objective.PricePerMwh[unit];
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

    /// <summary>The slope of a ripple that is there. Most units sit on a valve point, where the cosine is known: ask a little to one side of it.</summary>
    public double RippleSlope(double outputMw)
    {
        double lobes = (outputMw - OriginMw) / (Real.Pi / Frequency);
        double share = lobes - (long)lobes;
        share = share < 0 ? share + 1 : share;
        return Amplitude * Frequency * (share < 1e-6 ? 1 : share > 1 - 1e-6 ? -1 : Real.Cos(share * Real.Pi));
    }

    /// <summary>A unit's slope at an output, on the fuel and lobe that hold <paramref name="insideMw"/>. That fuel stays in hand, with its smooth slope and curvature.</summary>
    public double SlopeAt(int unit, double outputMw, double insideMw)
    {
        Fuels fuels = objective.Fuels;
        int fuel = fuels.Start[unit];
        loadedUnit = -1;
        Load(unit, fuel + 1 == fuels.Start[unit + 1] ? fuel : fuels.Burnt(unit, insideMw));
        EvaluateSmooth(outputMw);
        return Amplitude == 0 ? Slope : Slope + RippleSlope(insideMw);
    }

    /// <summary>The ripple's height, on the fuel that a unit burns at an output.</summary>
    public double RippleAt(int unit, double outputMw)
    {
        LoadAt(unit, outputMw);
        return Ripple(outputMw);
    }

    /// <summary>The valve point that starts the lobe around an output; 0 without a ripple.</summary>
    public double LobeStartMw(double outputMw) =>
        Amplitude == 0 ? 0 : ValvePointMw(objective.Fuels, loadedFuel, LobeAt(objective.Fuels, loadedFuel, outputMw));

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
        Fuels fuels = objective.Fuels;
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
            double weight = objective.EmissionWeight[(loadedUnit * count) + pollutant];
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
        Fuels fuels = objective.Fuels;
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
        return objective.EmissionWeight[(loadedUnit * count) + pollutant] * fuels.Emissions[at + 3];
    }
}
