namespace Basepoint.Tests.Planning.Rig;

/// <summary>
/// Tries every plan whose outputs are whole numbers of MW, but for the last resource's, which may be whatever balances. Plans that reach
/// the same state are merged. It knows only the referee.
/// </summary>
internal sealed class EveryPlan(PaperPlant plant)
{
    private readonly PlanReferee referee = new(plant);

    /// <summary>The best value of those that keep every rule; null if none does.</summary>
    public double? Cheapest() => Search(verdict => verdict.IsMet ? verdict.Value : null, referee.EndsCharged);

    /// <summary>The least energy unserved, whatever the reserve and the final charge; null if every plan breaks a rule.</summary>
    public double? LeastUnservedMwh() => Search(verdict => verdict.Fault is null ? verdict.UnservedMwh : null, _ => true);

    private static double[] Whole(double low, double high) => [.. Enumerable.Range((int)low, (int)high - (int)low + 1).Select(mw => (double)mw)];

    private double? Search(Func<Verdict, double?> score, Func<double[], bool> mayEnd)
    {
        var alike = EqualityComparer<double[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), state => state.Aggregate(0, HashCode.Combine));
        var reached = new Dictionary<double[], double>(alike) { [referee.First] = 0 };
        for (int at = 0; at < plant.Rows.Length; at++)
        {
            double[][] choices = [.. Choices(plant.Rows[at])];
            var next = new Dictionary<double[], double>(alike);
            foreach ((double[] state, double soFar) in reached)
            {
                foreach (double[] mw in choices)
                {
                    double[] after = [.. state];
                    if (score(referee.Step(at, after, mw)) is { } more)
                    {
                        next[after] = Math.Min(soFar + more, next.GetValueOrDefault(after, double.PositiveInfinity));
                    }
                }
            }

            reached = next;
        }

        return reached.Where(end => mayEnd(end.Key)).Min(end => (double?)end.Value);
    }

    private IEnumerable<double[]> Choices(PaperRow row)
    {
        double[][] each =
        [
            .. plant.Units.Select(unit => (double[])[0, .. Whole(unit.MinMw, unit.MaxMw).Select(mw => Math.Max(mw, 1e-9))]),
            .. plant.Batteries.Select(battery => Whole(-battery.MaxChargeMw, battery.MaxDischargeMw)),
            .. plant.Renewables.Select((source, index) => Math.Min(row.AvailableMw[index], source.MaxMw) is var mw && source.Curtailable ? Whole(0, mw) : [mw]),
            .. plant.Grid is { } grid ? [Whole(-grid.MaxExportMw, grid.MaxImportMw)] : Array.Empty<double[]>(),
        ];
        IEnumerable<double[]> starts = each[..^1].Aggregate<double[], IEnumerable<double[]>>([[]], (sofar, values) => sofar.SelectMany(start => values.Select(mw => (double[])[.. start, mw])));
        return each.Length == plant.Units.Length
            ? starts.SelectMany(start => each[^1].Select(mw => (double[])[.. start, mw])).Where(mw => mw.Sum() < row.LoadMw + referee.LossMw(mw) + 1e-6)
            : starts.SelectMany(start => Lasts(row.LoadMw + referee.LossMw(start) - start.Sum(), each[^1]).Select(mw => (double[])[.. start, mw]));
    }

    /// <summary>What balances, or comes nearest. A battery may also give less, and keep its charge for later.</summary>
    private IEnumerable<double> Lasts(double balancingMw, double[] values) =>
        plant.Renewables.Length == 0 && plant.Grid is null ? values.Where(mw => mw < balancingMw + 1e-6)
        : balancingMw < values[0] - 1e-6 ? [] : [Math.Min(balancingMw, values[^1])];
}
