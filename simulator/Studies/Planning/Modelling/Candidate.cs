namespace Basepoint.Studies.Planning.Modelling;

/// <summary>A whole plan that keeps the timers, limits and zones, with what it truly costs and misses.</summary>
internal sealed class Candidate
{
    /// <summary>A balance, reserve or charge that is missed by no more than this is met.</summary>
    public const double Tolerance = 5e-7;

    /// <summary>What a unit shows while it runs at no load, because 0 means stopped.</summary>
    public const double IdlingMw = 1e-9;

    private readonly Site site;

    /// <param name="site">The plant.</param>
    /// <param name="outputsMw">For each interval; a unit that is exactly 0 is stopped.</param>
    public Candidate(Site site, double[][] outputsMw)
    {
        (this.site, OutputsMw) = (site, outputsMw);
        (UnservedMw, ShortMw, StoredMwh) = (new double[site.Count], new double[site.Count], new double[site.Count][]);
        double[] storedMwh = [.. site.Stores.Select(store => store.FirstMwh)];
        for (int at = 0; at < site.Count; at++)
        {
            double lossMw = site.Fleet.LossMw(outputsMw[at]), unservedMw = site.LoadMw(at) + lossMw - outputsMw[at].Sum();
            UnservedMw[at] = Math.Abs(unservedMw) > Tolerance ? unservedMw : 0;
            ShortMw[at] = LackOfReserveMw(site, at, outputsMw[at], storedMwh) is > Tolerance and var shortMw ? shortMw : 0;
            StoredMwh[at] = storedMwh = AddInterval(at, storedMwh);
            Value += site.IsLoss ? lossMw * site.Hours : 0;
        }

        foreach (UnitRules unit in site.Units)
        {
            AddUnit(unit);
        }

        for (int period = 0; period + 1 < site.PeriodStarts.Length && site.Grid is { } grid; period++)
        {
            PeakCost += grid.PeakPricePerMw * Math.Max(0, PeakMw(period) - site.PaidPeakMw(period));
        }

        Value += site.MoneyWeight * (StartCost + WearCost + RenewableCost + TradeCost + PeakCost);
        (UnservedMwh, SurplusMwh) = (UnservedMw.Sum(mw => Math.Max(0, mw)) * site.Hours, UnservedMw.Sum(mw => Math.Max(0, -mw)) * site.Hours);
        ShortMwh = ShortMw.Sum() * site.Hours;
    }

    public double[][] OutputsMw { get; }

    /// <summary>For each interval, each battery's charge at its end.</summary>
    public double[][] StoredMwh { get; }

    /// <summary>Negative for a surplus.</summary>
    public double[] UnservedMw { get; }

    /// <summary>The reserve that each interval lacks.</summary>
    public double[] ShortMw { get; }

    /// <summary>The objective.</summary>
    public double Value { get; private set; }

    public double FuelCost { get; private set; }

    public double StartCost { get; private set; }

    public double RunCost { get; private set; }

    public double WearCost { get; private set; }

    public double RenewableCost { get; private set; }

    public double TradeCost { get; private set; }

    public double PeakCost { get; }

    public int Starts { get; private set; }

    public double CurtailedMwh { get; private set; }

    public double UnservedMwh { get; }

    public double SurplusMwh { get; }

    public double ShortMwh { get; }

    /// <summary>The intervals in which too few units run to form the grid.</summary>
    public int Unformed { get; private set; }

    /// <summary>The steps of units that had to break a ramp, because it led to no allowed output.</summary>
    public List<(int Unit, int At)> Leaps { get; } = [];

    /// <summary>Whether it keeps every rule but, perhaps, the final charge.</summary>
    public bool Serves => UnservedMwh + SurplusMwh + ShortMwh + Unformed + Leaps.Count == 0;

    public bool IsMet => Serves && FinalShortMwh == 0;

    public double FinalShortMwh => site.Stores.Select((store, index) => store.FinalMwh - StoredMwh[^1][index]).Where(mwh => mwh > Tolerance).Sum();

    /// <summary>How much spare an interval lacks; negative if it has more than it needs.</summary>
    public static double LackOfReserveMw(Site site, int at, double[] outputsMw, double[] storedMwh)
    {
        (double spareMw, double neededMw, double largestMw) = (0, site.ReserveMw(at), double.NegativeInfinity);
        foreach (UnitRules unit in site.Units)
        {
            if (outputsMw[unit.Index] is not 0 and var mw)
            {
                double roomMw = unit.RoomMw(at, mw);
                (spareMw, largestMw) = (spareMw + roomMw, Math.Max(largestMw, mw + roomMw));
            }
        }

        for (int index = 0; index < site.Stores.Length; index++)
        {
            double mw = outputsMw[site.Units.Length + index];
            spareMw += site.Stores[index].FirmMw(storedMwh[index] + Math.Min(0, site.Stores[index].GainMwh(mw, site.Hours))) - mw;
        }

        for (int source = 0; source < site.Renewables.Length; source++)
        {
            neededMw += site.Renewables[source].DropShare * outputsMw[site.FirstRenewable + source];
        }

        spareMw += site.Grid is { } grid ? grid.MaxImportMw - outputsMw[site.GridIndex] : 0;
        return (site.Fleet.CoverLargestUnit ? Math.Max(neededMw, largestMw) : neededMw) - spareMw;
    }

    public bool Runs(int at, int unit) => OutputsMw[at][unit] != 0;

    /// <summary>For each interval, which units run.</summary>
    public bool[][] Running() => [.. OutputsMw.Select(outputs => Array.ConvertAll(outputs[..site.Units.Length], mw => mw != 0))];

    public double PeakMw(int period) => OutputsMw[site.PeriodStarts[period]..site.PeriodStarts[period + 1]].Max(outputs => outputs[site.GridIndex]);

    /// <summary>Economy is given up first, then the final charge, then reserve, then load. A surplus has nowhere to go, so it is worse still.</summary>
    public bool Beats(Candidate? other)
    {
        if (other is null || Serves != other.Serves)
        {
            return other is null || Serves;
        }

        ReadOnlySpan<double> own = [Leaps.Count, SurplusMwh, UnservedMwh, Unformed, ShortMwh, FinalShortMwh];
        ReadOnlySpan<double> its = [other.Leaps.Count, other.SurplusMwh, other.UnservedMwh, other.Unformed, other.ShortMwh, other.FinalShortMwh];
        for (int rank = 0; rank < own.Length; rank++)
        {
            if (Math.Abs(own[rank] - its[rank]) > 1e-6 * Math.Max(own[rank], its[rank]) + (own[rank] * its[rank] > 0 ? Tolerance : 0))
            {
                return own[rank] < its[rank];
            }
        }

        return Value < other.Value - (1e-11 * Math.Abs(other.Value));
    }

    private bool IsInZone(int unit, double mw) =>
        site.Fleet.Zones.Forbidding(unit, mw) is >= 0 and var zone && mw > site.Fleet.Zones.FromMw[zone] + Tolerance && mw < site.Fleet.Zones.ToMw[zone] - Tolerance;

    private double[] AddInterval(int at, double[] beforeMwh)
    {
        (double[] outputs, double hours, double[] afterMwh) = (OutputsMw[at], site.Hours, beforeMwh.Length == 0 ? beforeMwh : [.. beforeMwh]);
        for (int index = 0; index < afterMwh.Length; index++)
        {
            double mw = outputs[site.Units.Length + index];
            afterMwh[index] += site.Stores[index].GainMwh(mw, hours);
            WearCost += site.Fleet.Batteries[index].WearCostPerMwh * Math.Max(0, mw) * hours;
        }

        for (int source = 0; source < site.Renewables.Length; source++)
        {
            double mw = outputs[site.FirstRenewable + source];
            RenewableCost += site.Renewables[source].CostPerMwh * mw * hours;
            CurtailedMwh += (site.RenewableWindow(source, at).High - mw) * hours;
        }

        TradeCost += site.Grid is null ? 0 : outputs[site.GridIndex] * hours * (outputs[site.GridIndex] > 0 ? site.ImportPrice(at) : site.ExportPrice(at));
        Unformed += site.Units.Length - outputs.AsSpan(0, site.Units.Length).Count(0.0) < site.LeastRunning ? 1 : 0;
        return afterMwh;
    }

    private void AddUnit(UnitRules rules)
    {
        (int unit, double hours, double minutes) = (rules.Index, site.Hours, site.Problem.IntervalMinutes);
        (bool wasOn, double sinceMinutes, double? beforeMw) = (rules.First.IsOn, site.Fleet.Details(unit).InitialStateMinutes, rules.FirstMw);
        for (int at = 0; at < site.Count; at++)
        {
            double mw = OutputsMw[at][unit];
            if (mw != 0 && !wasOn)
            {
                (StartCost, Starts, beforeMw) = (StartCost + site.Fleet.StartCostAfter(unit, sinceMinutes), Starts + 1, rules.MinMw);
            }

            if (mw != 0)
            {
                FuelCost += (site.Problem.CostFactor?[unit]?[at] ?? 1) * site.Fleet.FuelCost(unit, mw) * hours;
                RunCost += site.Fleet.Details(unit).RunCostPerHour * hours;
                Value += site.UnitValue(unit, at, mw) * hours;
                (double lowMw, double highMw) = rules.Window(at, beforeMw);
                if (mw < lowMw - Tolerance || mw > highMw + Tolerance || IsInZone(unit, mw))
                {
                    Leaps.Add((unit, at));
                }
            }

            (sinceMinutes, wasOn, beforeMw) = (minutes + (mw != 0 == wasOn ? sinceMinutes : 0), mw != 0, mw);
        }
    }
}
