using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Studies.Fronts.Exact;

/// <summary>A front of proven points, its non-convex stretches included. docs/reference/fronts.md says what is proven, and why.</summary>
internal sealed class ExactFront
{
    /// <summary>A break is proven but for this share of its width and height, at each end.</summary>
    private const double BreakMargin = 0.02;

    /// <summary>At an end, a tie counts if it gains this share of the other objective's range.</summary>
    private const double TieShare = 0.002;

    /// <summary>The survey finds at least this many dispatches for each one that is kept.</summary>
    private const int SurveyDensity = 3;
    private const int LeastSurveyedPoints = 20;

    // The shares of the budget by which each stage ends.
    private const double CheapestUntil = 0.2;
    private const double CleanestUntil = 0.3;
    private const double TiesUntil = 0.35;
    private const double SurveyUntil = 0.7;

    private readonly FrontProblem problem;
    private readonly WeightedSums sums;
    private readonly double gap;

    /// <summary>The stretches that the survey found no dispatch in, each with whether it is proven to have none.</summary>
    private readonly Dictionary<(FrontPoint From, FrontPoint To), bool> searched = [];
    private CornerSearch search = null!;
    private Scale scale = null!;

    /// <summary>The size of each objective, of which gaps are shares.</summary>
    private Pair size;

    public ExactFront(FrontProblem problem, SolverOptions options)
    {
        this.problem = problem;
        gap = Math.Max(options.Gap, 1e-8);
        sums = new WeightedSums(problem, options, gap / 8);
    }

    /// <summary>A point is given up for one that is this much better in both objectives, and proven to twice this.</summary>
    private Pair Slack => new(size.Cost * gap / 2, size.Emission * gap / 2);

    public Front Find(int count)
    {
        if (sums.Minimise(sums.Whole, new Pair(1, 0), CheapestUntil) is not { } cheapest)
        {
            return new Front([], [], sums.Evaluations);
        }

        FrontPoint cleanest = sums.Minimise(sums.Whole, new Pair(0, 1), CleanestUntil) ?? cheapest;
        size = new Pair(Size(cheapest.FuelCost, cleanest.FuelCost), Size(cheapest.Emission, cleanest.Emission));
        scale = new Scale(cheapest, cleanest);
        search = new CornerSearch(problem, sums, Slack);
        BreakTies(cheapest, new Pair(-Slack.Cost, Math.Max(TieShare * scale.EmissionRange, 2 * Slack.Emission)), moves: new Pair(0, 1));
        BreakTies(cleanest, new Pair(Math.Max(TieShare * scale.CostRange, 2 * Slack.Cost), -Slack.Emission), moves: new Pair(1, 0));

        double step = Survey(Math.Max(count, LeastSurveyedPoints));
        List<FrontPoint> points = Prove(count);
        Label(points);
        return new Front(points, Stretches(step), sums.Evaluations);
    }

    private static double Size(double one, double other) => one == 0 && other == 0 ? 1 : Math.Max(Math.Abs(one), Math.Abs(other));

    /// <summary>The best dispatches found. Of those that tie at an end, to within the gap, only the best in the other objective stays.</summary>
    private List<FrontPoint> Known()
    {
        List<FrontPoint> known = Domination.BestFeasible(sums.Found);
        (double leastCost, double leastEmission) = (known[0].FuelCost, known[^1].Emission);
        known.RemoveRange(0, known.FindLastIndex(point => point.FuelCost <= leastCost + Slack.Cost));
        return known[..(known.FindIndex(point => point.Emission <= leastEmission + Slack.Emission) + 1)];
    }

    /// <summary>Among the dispatches that are as good as an end in its own objective, seeks the best in the other.</summary>
    private void BreakTies(FrontPoint end, Pair gain, Pair moves)
    {
        Pair goal = Pair.Of(end).Less(gain);
        while (search.Find(goal, TiesUntil, out _) is { } tie)
        {
            Pair next = Pair.Of(tie).Less(gain);
            goal = moves.Cost > 0 ? goal with { Cost = next.Cost } : goal with { Emission = next.Emission };
        }
    }

    /// <summary>Seeks a dispatch in the widest stretch, until all are short or empty.</summary>
    /// <returns>The scaled distance that counts as short.</returns>
    private double Survey(int count)
    {
        while (true)
        {
            List<FrontPoint> known = Known();
            scale = new Scale(known[0], known[^1]);
            List<(FrontPoint From, FrontPoint To)> open = [.. known.Zip(known.Skip(1)).Where(stretch => !searched.ContainsKey(stretch))];
            double step = Math.Max(open.Sum(Length), 0.05) / (SurveyDensity * count);
            if (open.Count == 0 || open.Max(Length) <= step || sums.Spent >= SurveyUntil)
            {
                return step;
            }

            // A hard stretch must leave time for the others.
            (FrontPoint from, FrontPoint to) = open.MaxBy(Length);
            double until = sums.Spent + ((SurveyUntil - sums.Spent) / 4);
            if (search.Find(Inside(from, to), until, out bool isEmpty) is null)
            {
                searched[(from, to)] = isEmpty;
            }
            else if (Known().SequenceEqual(known))
            {
                searched[(from, to)] = false;
            }
        }
    }

    private double Length((FrontPoint From, FrontPoint To) stretch) => scale.Distance(stretch.From, stretch.To);

    /// <summary>The goal of a dispatch that is clearly cleaner than one end of a stretch, and clearly cheaper than the other.</summary>
    private Pair Inside(FrontPoint from, FrontPoint to) => new(
        to.FuelCost - Math.Max(BreakMargin * (to.FuelCost - from.FuelCost), Slack.Cost),
        from.Emission - Math.Max(BreakMargin * (from.Emission - to.Emission), Slack.Emission));

    /// <summary>Chooses points, and replaces each by any dispatch that beats it until none does. If two then merge, it chooses again.</summary>
    private List<FrontPoint> Prove(int count)
    {
        List<FrontPoint> points = [];
        for (int round = 0; round < 4 && points.Count < Math.Min(count, Known().Count); round++)
        {
            List<FrontPoint> chosen = Spread.Choose(Known(), count);
            for (int index = 0; index < chosen.Count; index++)
            {
                double until = sums.Spent + ((1 - sums.Spent) / Math.Min(4, chosen.Count - index));
                while (search.Find(Pair.Of(chosen[index]).Less(Slack), until, out _) is { } better)
                {
                    chosen[index] = better;
                }
            }

            points = Domination.BestFeasible(chosen);
        }

        return points;
    }

    private void Label(List<FrontPoint> points)
    {
        List<FrontPoint> hull = Domination.Hull(sums.Found);
        foreach (FrontPoint point in points)
        {
            // An end must hold against dispatches that are any amount worse in the other objective.
            Pair at = Pair.Of(point);
            double left = sums.Whole.Gap(at, size);
            left = point == points[0] ? Math.Max(left, sums.Whole.Gap(at with { Emission = Real.Huge }, size)) : left;
            left = point == points[^1] ? Math.Max(left, sums.Whole.Gap(at with { Cost = Real.Huge }, size)) : left;

            int next = hull.FindIndex(other => other.FuelCost > point.FuelCost + Slack.Cost);
            bool isNonConvex = next > 0 && point.Emission > Domination.EmissionOnLine(hull[next - 1], hull[next], point.FuelCost - Slack.Cost) + Slack.Emission;
            point.Proof = new Proof(Math.Max(left, 0), left <= gap * (1 + 1e-6), isNonConvex);
        }
    }

    /// <summary>Proving moves the ends of stretches a little, so each long one is asked about once more. Earlier cuts mostly answer it.</summary>
    private List<Stretch> Stretches(double step)
    {
        List<FrontPoint> known = Known();
        List<Stretch> stretches = [];
        foreach ((FrontPoint from, FrontPoint to) in known.Zip(known.Skip(1)).Where(stretch => Length(stretch) > 2 * step))
        {
            if (search.Find(Inside(from, to), 1, out bool isEmpty) is null)
            {
                stretches.Add(new Stretch(from, to, isEmpty));
            }
        }

        return stretches;
    }
}
