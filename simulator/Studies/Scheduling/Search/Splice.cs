namespace Basepoint.Studies.Scheduling.Search;

/// <summary>Dispatches for consecutive intervals, from a given one on.</summary>
internal sealed record Stretch(int From, Step[] Steps);

/// <summary>Joins the best parts of several schedules, wherever the ramps allow a change from one to another.</summary>
internal static class Splice
{
    /// <summary>The shortest path through all the dispatches on offer: least miss first, then least value. It is never worse than the given schedule.</summary>
    public static Step[] Best(ScheduleProblem problem, Step[] steps, IEnumerable<Stretch> others)
    {
        List<Step>[] offers = [.. steps.Select(step => new List<Step>(2) { step })];
        foreach (Stretch other in others)
        {
            for (int at = 0; at < other.Steps.Length; at++)
            {
                offers[other.From + at].Add(other.Steps[at]);
            }
        }

        List<Path> paths = [new Path(null, null, 0, 0)];
        foreach (List<Step> offer in offers)
        {
            List<Path> longer = [];
            foreach (Step step in offer)
            {
                if (paths.Find(path => path.Last is null || problem.CanRamp(path.Last.OutputsMw, step.OutputsMw)) is { } before)
                {
                    longer.Add(new Path(before, step, before.MissMw + step.MissMw, before.Value + step.Value));
                }
            }

            paths = [.. longer.OrderBy(path => path.MissMw).ThenBy(path => path.Value)];
        }

        var best = new Step[steps.Length];
        int index = best.Length;
        for (Path? path = paths[0]; path?.Last is not null; path = path.Before)
        {
            best[--index] = path.Last;
        }

        return best;
    }

    private sealed class Path(Path? before, Step? last, double missMw, double value)
    {
        public Path? Before => before;

        public Step? Last => last;

        public double MissMw => missMw;

        public double Value => value;
    }
}
