using System.Runtime.InteropServices;

namespace Basepoint.Studies.Planning.Curves;

/// <summary>Shares a total among many curves at the least cost: the convex ones in merit order, the others one by one.</summary>
internal sealed class Sharing(CurveAlgebra algebra)
{
    /// <summary>The work grows with the square of a curve's segments, so a sum of bent curves is kept to this many.</summary>
    public const int MostSegments = 160;

    /// <summary>Of more bent curves than this, the rest count as their hulls. The more there are, the less that matters.</summary>
    public const int MostBent = 12;

    private readonly List<double> slopes = [];
    private readonly List<(int Owner, double Width)> steps = [];
    private readonly List<int> bent = [];
    private readonly SegmentList pooled = new();
    private double leastTotal;
    private double leastValue;

    /// <summary>The cost of every total. No curve may be empty.</summary>
    public Curve Combine(ReadOnlySpan<Curve> curves, double tolerance)
    {
        Rank(curves, MostBent);
        Curve all = Pool();
        foreach (int owner in bent)
        {
            all = algebra.Coarsen(algebra.Combine(all, curves[owner], tolerance: tolerance / bent.Count), MostSegments, tolerance / bent.Count);
        }

        return all;
    }

    /// <summary>Writes each curve's part of a total that they can reach together.</summary>
    public void Split(ReadOnlySpan<Curve> curves, double total, double tolerance, Span<double> parts, int mostBent = MostBent)
    {
        Rank(curves, mostBent);
        if (bent.Count > 0)
        {
            var chain = new Curve[bent.Count];
            chain[0] = Pool();
            for (int link = 1; link < chain.Length; link++)
            {
                (double from, double to) = (total - Curve.Pad, total + Curve.Pad);
                for (int later = link; later < chain.Length; later++)
                {
                    (from, to) = (from - curves[bent[later]].To, to - curves[bent[later]].From);
                }

                chain[link] = algebra.Coarsen(algebra.Combine(chain[link - 1], curves[bent[link - 1]], from, to, tolerance), MostSegments, tolerance);
            }

            for (int link = chain.Length - 1; link >= 0; link--)
            {
                Curve own = curves[bent[link]];
                parts[bent[link]] = Math.Clamp(own.ShareWith(chain[link], total).Part, own.From, own.To);
                total -= parts[bent[link]];
            }
        }

        Fill(curves, total - leastTotal, parts);
    }

    private void Rank(ReadOnlySpan<Curve> curves, int mostBent)
    {
        slopes.Clear();
        steps.Clear();
        bent.Clear();
        (leastTotal, leastValue) = (0, 0);
        for (int owner = 0; owner < curves.Length; owner++)
        {
            Curve curve = curves[owner];
            bool isConvex = curve.IsConvex;
            if (!isConvex && bent.Count < mostBent)
            {
                bent.Add(owner);
                continue;
            }

            curve = isConvex ? curve : curve.Hull();
            leastTotal += curve.From;
            leastValue += curve.Segments[0].Value + curve.Lift;
            foreach (ref readonly Segment segment in curve.Segments)
            {
                slopes.Add(segment.Slope);
                steps.Add((owner, segment.Width));
            }
        }

        CollectionsMarshal.AsSpan(slopes).Sort(CollectionsMarshal.AsSpan(steps));
    }

    private Curve Pool()
    {
        pooled.Keep(0);
        (double at, double value) = (leastTotal, leastValue);
        for (int step = 0; step < steps.Count; step++)
        {
            double next = at + steps[step].Width;
            pooled.Add(at, next, value, slopes[step]);
            (at, value) = (next, value + (slopes[step] * (next - at)));
        }

        return pooled.Count == 0 ? Curve.Line(leastTotal, leastTotal, 0).Plus(leastValue) : pooled.ToCurve();
    }

    /// <summary>Steps of one price are filled by the same share, so that equal sets carry equal loads.</summary>
    private void Fill(ReadOnlySpan<Curve> curves, double rest, Span<double> parts)
    {
        for (int owner = 0, next = 0; owner < curves.Length; owner++)
        {
            if (next < bent.Count && bent[next] == owner)
            {
                next++;
            }
            else
            {
                parts[owner] = curves[owner].From;
            }
        }

        for (int first = 0, end; first < steps.Count && rest > 0; first = end)
        {
            double width = 0;
            for (end = first; end < steps.Count && slopes[end] == slopes[first]; end++)
            {
                width += steps[end].Width;
            }

            double share = Math.Min(1, rest / width);
            for (int step = first; step < end; step++)
            {
                parts[steps[step].Owner] += share * steps[step].Width;
            }

            rest -= width;
        }
    }
}
