using Basepoint.Model;
using Basepoint.Solving.Exact;
using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Studies.Planning.Modelling;

/// <summary>Each unit's cost per hour as a curve that is never above the truth, with gaps for its zones.</summary>
/// <param name="site">The plant.</param>
/// <param name="algebra">Scratch space.</param>
/// <param name="tolerance">How far below the truth a curve may lie, per hour.</param>
internal sealed class UnitCurves(Site site, CurveAlgebra algebra, double tolerance)
{
    private const int MostChords = 400;

    /// <summary>A fuel still counts a little outside its range, so a dearer one begins this far from their joint.</summary>
    private const double JointMw = 3 * Fuels.EdgeMw;

    private readonly (Objective? Weights, Curve Curve)[] whole = new (Objective?, Curve)[site.Units.Length];
    private readonly (Curve Whole, double Low, double High, Curve Curve)[] cut = new (Curve, double, double, Curve)[site.Units.Length];
    private readonly SegmentList written = new();
    private FuelWalk? walk;

    /// <summary>The curve within a window. The same question gets the same object, so that what is built on it can be kept.</summary>
    public Curve Within(int unit, int at, double lowMw, double highMw)
    {
        Objective weights = site.ObjectiveAt(at);
        if (whole[unit].Weights != weights)
        {
            whole[unit] = (weights, whole[unit].Weights is { } known && WeighsAlike(known, weights, unit) ? whole[unit].Curve : Build(unit, weights));
        }

        Curve curve = whole[unit].Curve;
        if (!cut[unit].Whole.IsSameAs(curve) || cut[unit].Low != lowMw || cut[unit].High != highMw)
        {
            cut[unit] = (curve, lowMw, highMw, algebra.Clip(curve, lowMw - Curve.Touch, highMw + Curve.Touch));
        }

        return cut[unit].Curve;
    }

    private static bool WeighsAlike(Objective first, Objective second, int unit)
    {
        int count = first.Fuels.Pollutants.Length;
        return first.FuelWeight[unit] == second.FuelWeight[unit] && first.EmissionWeight.AsSpan(unit * count, count).SequenceEqual(second.EmissionWeight.AsSpan(unit * count, count));
    }

    private Curve Build(int unit, Objective weights)
    {
        (Zones zones, UnitRules rules) = (site.Fleet.Zones, site.Units[unit]);
        Curve all = default;
        foreach ((int fuel, double fromMw, double toMw) in Stretches(unit, weights))
        {
            all = fromMw > toMw + Fuels.EdgeMw ? all : algebra.Lower(all, Chords(unit, weights, fuel, Math.Min(fromMw, toMw), Math.Max(toMw, fromMw + Curve.Touch)));
        }

        for (int zone = zones.Start[unit]; zone < zones.Start[unit + 1]; zone++)
        {
            all = algebra.Lower(algebra.Clip(all, double.NegativeInfinity, zones.FromMw[zone] + Curve.Touch), algebra.Clip(all, zones.ToMw[zone] - Curve.Touch, double.PositiveInfinity));
        }

        return all.Plus(rules.RunCostPerHour);
    }

    /// <summary>A unit burns its cheapest fuel, which the lowest curve shows by itself. Where emissions count too, each fuel is cut to where it is burnt.</summary>
    private IEnumerable<(int Fuel, double From, double To)> Stretches(int unit, Objective weights)
    {
        (Fuels fuels, double minMw, double maxMw) = (site.Fleet.Fuels, site.Units[unit].MinMw, site.Units[unit].MaxMw);
        walk ??= weights.WeighsEmission ? FuelWalk.For(site.Fleet) : null;
        if (weights.WeighsEmission && walk is not null && walk.Advance(int.MaxValue) && walk.Ranges is { } ranges)
        {
            for (int at = ranges.Start[unit]; at < ranges.Start[unit + 1]; at++)
            {
                (int fuel, double fromMw, double toMw) = (ranges.Fuel[at], at == ranges.Start[unit] ? minMw : ranges.ToMw[at - 1], ranges.ToMw[at]);
                yield return (fuel, fromMw + (fuels.Burnt(unit, fromMw) == fuel ? 0 : JointMw), toMw - (fuels.Burnt(unit, toMw) == fuel ? 0 : JointMw));
                yield return (fuels.Burnt(unit, fromMw), fromMw, fromMw);
                yield return (fuels.Burnt(unit, toMw), toMw, toMw);
            }

            yield return (fuels.Burnt(unit, minMw), minMw, minMw);
            yield break;
        }

        for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1]; fuel++)
        {
            yield return (fuel, Math.Max(minMw, fuels.FromMw[fuel]), Math.Min(maxMw, fuels.ToMw[fuel]));
        }
    }

    /// <summary>A chord of width h lies at most bend·h²/8 above a curve, so all are lowered by that. A valve lobe only bends the other way.</summary>
    private Curve Chords(int unit, Objective weights, int fuel, double fromMw, double toMw)
    {
        Fuels fuels = site.Fleet.Fuels;
        double weight = weights.FuelWeight[unit], ripple = weight * fuels.ValveAmplitude[fuel];
        (double up, double down) = Bends(unit, weights, fuel, fromMw, toMw);
        if (up == 0 && down == 0 && ripple == 0 && !weights.WeighsEmission && !site.IsLoss)
        {
            return Curve.Line(fromMw, toMw, weight * fuels.C1[fuel]).Plus(weight * fuels.C0[fuel]);
        }

        // Too fine a ripple is left out, which also lowers the curve.
        bool hasLobes = UnitCorners.HasFewLobes(fuels, fuel);
        double sharpest = Math.Max(up, down + (hasLobes ? ripple * fuels.ValveFrequency[fuel] * fuels.ValveFrequency[fuel] : 0));
        double chordMw = Math.Max((toMw - fromMw) / MostChords, Math.Sqrt(8 * tolerance / Math.Max(sharpest, 1e-300)));
        double widestMw = 0;
        List<double> ends = UnitCorners.Lobes(fuels, fuel, fromMw, toMw);
        written.Keep(0);
        for (int lobe = 1; lobe < ends.Count; lobe++)
        {
            int count = (int)Math.Max(1, Math.Ceiling((ends[lobe] - ends[lobe - 1]) / chordMw));
            double stepMw = (ends[lobe] - ends[lobe - 1]) / count;
            widestMw = Math.Max(widestMw, stepMw);
            for (int step = 0; step < count; step++)
            {
                double leftMw = ends[lobe - 1] + (step * stepMw), rightMw = step + 1 == count ? ends[lobe] : leftMw + stepMw;
                written.Add(Segment.Through(leftMw, rightMw, Value(leftMw), Value(rightMw)));
            }
        }

        return written.ToCurve(-up * widestMw * widestMw / 8);

        // The loss is what a unit makes less what it delivers. The second part is taken off once the curve is bent.
        double Value(double mw) => site.IsLoss ? mw
            : weights.FuelValue(unit, fuel, mw) - (hasLobes ? 0 : ripple * Math.Abs(Math.Sin(fuels.ValveFrequency[fuel] * (mw - fuels.ValveOriginMw[fuel]))));
    }

    /// <summary>Limits on the second derivative, upward and downward, without the valve ripple. Each term is greatest at an end.</summary>
    private (double Up, double Down) Bends(int unit, Objective weights, int fuel, double fromMw, double toMw)
    {
        Fuels fuels = site.Fleet.Fuels;
        (double up, double down) = (0, 0);
        double weight = weights.FuelWeight[unit];
        Add(weight * ((2 * fuels.C2[fuel]) + (6 * fuels.C3[fuel] * fromMw)), weight * ((2 * fuels.C2[fuel]) + (6 * fuels.C3[fuel] * toMw)));
        for (int pollutant = 0, count = fuels.Pollutants.Length; pollutant < count && weights.WeighsEmission; pollutant++)
        {
            ReadOnlySpan<double> terms = fuels.Emissions.AsSpan(((fuel * count) + pollutant) * Fuels.EmissionTerms, Fuels.EmissionTerms);
            double price = weights.EmissionWeight[(unit * count) + pollutant], tail = terms[3] * terms[4] * terms[4];
            Add(price * ((2 * terms[2]) + (tail * Math.Exp(terms[4] * fromMw))), price * ((2 * terms[2]) + (tail * Math.Exp(terms[4] * toMw))));
        }

        return (up, down);

        void Add(double first, double last) => (up, down) = (up + Math.Max(0, Math.Max(first, last)), down + Math.Max(0, -Math.Min(first, last)));
    }
}
