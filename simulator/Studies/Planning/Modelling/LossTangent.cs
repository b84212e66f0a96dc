using Basepoint.Model;
using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Studies.Planning.Modelling;

/// <summary>
/// A floor under the loss that is a sum over the units, and exact at one dispatch. B is split into a diagonal, which is kept,
/// and a positive semidefinite rest, which is replaced with its tangent.
/// </summary>
internal sealed class LossTangent
{
    private const int MostChords = 200;

    private readonly Site site;
    private readonly double[] aroundMw;
    private readonly double[] bends;
    private readonly double[] slopes;

    /// <param name="site">A plant with losses.</param>
    /// <param name="bends">From <see cref="FindBends"/>.</param>
    /// <param name="aroundMw">Where the floor touches.</param>
    public LossTangent(Site site, double[] bends, double[] aroundMw)
    {
        Losses losses = site.Fleet.Losses!;
        (this.site, this.bends, this.aroundMw, slopes) = (site, bends, aroundMw, new double[bends.Length]);
        ConstantMw = losses.Linearise(aroundMw, slopes);
        foreach (UnitRules rules in site.Units)
        {
            int unit = rules.Index;
            slopes[unit] -= 2 * bends[unit] * aroundMw[unit];
            ConstantMw -= aroundMw[unit] - DeliveredMw(unit, aroundMw[unit]);
            foreach (double mw in (ReadOnlySpan<double>)[Math.Min(0, rules.MinMw), rules.MaxMw])
            {
                double share = 1 - slopes[unit] - (2 * bends[unit] * mw);
                (LeastShare, MostShare) = (Math.Min(LeastShare, share), Math.Max(MostShare, share));
            }
        }
    }

    /// <summary>The floor's part that no unit carries.</summary>
    public double ConstantMw { get; }

    /// <summary>The least of one more MW that reaches the load, and at most 1.</summary>
    public double LeastShare { get; } = 1;

    /// <summary>The most of it, and at least 1.</summary>
    public double MostShare { get; } = 1;

    /// <summary>False if more output can deliver less, and the floor is then of no use.</summary>
    public bool IsUsable => LeastShare > 0.01;

    /// <summary>The largest share of B's diagonal that leaves the rest positive semidefinite. It is negative for a matrix that is not.</summary>
    public static double[] FindBends(Losses losses)
    {
        int count = losses.B0.Length;
        double size = Math.Max(losses.RowSize.Max(), 1e-300);
        double[] scale = [.. Enumerable.Range(0, count).Select(unit => Math.Max(losses.Diagonal(unit), 1e-3 * size))];
        (double low, double high) = (-1001, 1);
        for (int round = 0; round < 24; round++)
        {
            double middle = (low + high) / 2;
            (low, high) = IsDefinite(losses, scale, middle) ? (middle, high) : (low, middle);
        }

        return [.. scale.Select(entry => low * entry)];
    }

    /// <summary>
    /// In a balanced interval the true loss is never further above the floor. Much of B is common to all pairs of units,
    /// and that part depends only on their total, which the load holds.
    /// </summary>
    public double MostMissedMw(int at)
    {
        (Losses losses, int count) = (site.Fleet.Losses!, bends.Length);
        double[] farthestMw = [.. site.Units.Select(unit => Math.Max(unit.MaxMw - aroundMw[unit.Index], aroundMw[unit.Index] - Math.Min(unit.MustRun(at) ? unit.MinMw : 0, unit.MinMw)))];
        double[] largestMw = [.. site.Units.Select(unit => Math.Max(unit.MaxMw, -unit.MinMw))];
        double common = Math.Max(0, SumOfPairs((unit, other) => unit == other ? 0 : losses.B(unit, other)) / Math.Max(1, count * (count - 1)));
        double strayMw = Math.Abs(site.LoadMw(at) - aroundMw.Take(count).Sum()) + site.MostOthersMw(at) + Math.Abs(losses.B00)
            + SumOfPairs((unit, other) => (Math.Abs(losses.B(unit, other)) * largestMw[unit] * largestMw[other]) + (unit == other ? Math.Abs(losses.B0[unit]) * largestMw[unit] : 0));
        return Math.Min(MostRest(0), MostRest(common) + (common * strayMw * strayMw));

        double MostRest(double less) => SumOfPairs((unit, other) => Math.Abs(losses.B(unit, other) - (other == unit ? bends[unit] : 0) - less) * farthestMw[unit] * farthestMw[other]);
        double SumOfPairs(Func<int, int, double> term) => Enumerable.Range(0, count * count).Sum(pair => term(pair / count, pair % count));
    }

    public double DeliveredMw(int unit, double mw) => mw * (1 - slopes[unit] - (bends[unit] * mw));

    /// <summary>The output that delivers so much.</summary>
    public double OutputMw(int unit, double deliveredMw)
    {
        double share = 1 - slopes[unit];
        return 2 * deliveredMw / (share + Math.Sqrt(Math.Max(0, (share * share) - (4 * bends[unit] * deliveredMw))));
    }

    /// <summary>A unit's cost against what it delivers, lowered by the most that its chords can miss. They are cut short enough to keep that within a tolerance.</summary>
    public Curve Bend(int unit, Curve curve, double tolerance = double.PositiveInfinity)
    {
        List<Segment> bent = new(curve.Segments.Length);
        double missed = 0;
        foreach (ref readonly Segment segment in curve.Segments)
        {
            int count = (int)Math.Clamp(Math.Ceiling(segment.Width * Math.Sqrt(Math.Abs(segment.Slope * bends[unit]) / (4 * tolerance))), 1, MostChords);
            for (int chord = 0; chord < count; chord++)
            {
                double fromMw = segment.From + (segment.Width * chord / count), toMw = chord + 1 == count ? segment.To : segment.From + (segment.Width * (chord + 1) / count);
                double slope = segment.Slope / (1 - slopes[unit] - (bends[unit] * (fromMw + toMw)));
                bent.Add(new Segment(DeliveredMw(unit, fromMw), DeliveredMw(unit, toMw), segment.At(fromMw), slope));
                missed = Math.Max(missed, slope * bends[unit] * (toMw - fromMw) * (toMw - fromMw) / 4);
            }
        }

        return new Curve([.. bent], curve.Lift - missed);
    }

    /// <summary>The reverse of <see cref="Bend"/>: a cost against what a unit delivers, as one against its output.</summary>
    public Curve Unbend(int unit, Curve curve)
    {
        Curve mapped = curve.Mapped(mw => OutputMw(unit, mw));
        double missed = 0;
        for (int at = 0; at < mapped.Segments.Length; at++)
        {
            Segment segment = mapped.Segments[at];
            missed = Math.Max(missed, -segment.Slope / (1 - slopes[unit] - (bends[unit] * (segment.From + segment.To))) * bends[unit] * segment.Width * segment.Width / 4);
        }

        return mapped.Plus(-missed);
    }

    /// <summary>By Cholesky's method.</summary>
    private static bool IsDefinite(Losses losses, double[] scale, double share)
    {
        double[] factor = [.. losses.Triangle];
        for (int row = 0; row < scale.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double entry = factor[Losses.IndexOf(row, column)] - (column == row ? share * scale[row] : 0);
                for (int earlier = 0; earlier < column; earlier++)
                {
                    entry -= factor[Losses.IndexOf(row, earlier)] * factor[Losses.IndexOf(column, earlier)];
                }

                if (column == row && entry <= 0)
                {
                    return false;
                }

                factor[Losses.IndexOf(row, column)] = column == row ? Math.Sqrt(entry) : entry / factor[Losses.IndexOf(column, column)];
            }
        }

        return true;
    }
}
