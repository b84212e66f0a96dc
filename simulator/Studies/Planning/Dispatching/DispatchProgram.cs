using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Dispatching;

/// <summary>What a <see cref="DispatchProgram"/> may do.</summary>
internal sealed record Leeway
{
    /// <summary>True to let units pass through zones and steps in their cost. The answer is then only a guide.</summary>
    public bool IsLoose { get; init; }

    /// <summary>True to minimise the missed load alone.</summary>
    public bool OnlyServes { get; init; }

    /// <summary>The most that each interval may miss, signed; null for any amount.</summary>
    public double[]? UnservedMw { get; init; }

    /// <summary>For each interval and battery: 1 if it may only discharge, -1 if it may only charge, and 0 for either.</summary>
    public required int[][] Ways { get; init; }

    /// <summary>How strongly units are kept near their outputs, as a multiple of the loss's own bend.</summary>
    public double Damping { get; init; } = 1;
}

/// <summary>The whole profile as one convex programme around a plan, whose starts, stops, zones and directions of trade it keeps.</summary>
internal sealed class DispatchProgram
{
    private readonly Site site;
    private readonly Candidate plan;
    private readonly Leeway leeway;
    private readonly UnitColumns unitColumns;

    /// <summary>What a cost per hour is multiplied by, for the units and for money. Where money is not the objective, it still breaks ties.</summary>
    private readonly double weight, money;

    /// <summary>For each MW over an interval; the prices of misses are multiples of it.</summary>
    private readonly double dear;

    public DispatchProgram(Site site, Workshop workshop, Candidate plan, Leeway leeway)
    {
        (this.site, this.plan, this.leeway, unitColumns) = (site, plan, leeway, new UnitColumns(site, workshop, Program));
        weight = leeway.OnlyServes ? 0 : site.Hours;
        money = weight * (site.MoneyWeight > 0 ? 1 : 1e-9 * site.DearestPerMwh);
        dear = (site.DearestPerMwh * site.Hours) + (site.PeakPricePerMw / 100);
        Sum[] storedMwh = [.. site.Stores.Select(store => new Sum().Plus(store.FirstMwh))];
        Sum peakMw = new();
        for (int at = 0, period = -1; at < site.Count; at++)
        {
            peakMw = at == site.PeriodStarts[period + 1] && site.Grid is not null ? new Sum().Plus(site.PaidPeakMw(++period)) : peakMw;
            var interval = new Interval(site);
            Intervals.Add(interval);
            AddUnits(at, interval);
            AddBatteries(at, interval, storedMwh);
            AddRenewables(at, interval);
            peakMw = site.Grid is null ? peakMw : AddGrid(at, interval, peakMw);
            AddBalance(at, interval);
            AddReserve(at, interval);
        }

        for (int index = 0; index < storedMwh.Length && !leeway.OnlyServes; index++)
        {
            Store store = site.Stores[index];
            int missed = Program.AddColumn(store.FinalMwh - store.LowestMwh, 30 * dear / site.Hours / store.ChargeEfficiency);
            Program.Require(new Sum().Plus(storedMwh[index], 1).Plus(missed, 1), store.FinalMwh);
        }
    }

    public LinearProgram Program { get; } = new();

    public List<Interval> Intervals { get; } = [];

    private void AddUnits(int at, Interval interval)
    {
        double[] outputsMw = plan.OutputsMw[at], slopes = new double[site.Units.Length];
        interval.Balance.Plus(-site.LoadMw(at) - (site.Fleet.Losses?.Linearise(outputsMw, slopes) ?? 0));
        foreach (UnitRules rules in site.Units.Where(unit => plan.Runs(at, unit.Index)))
        {
            (int unit, double mw) = (rules.Index, outputsMw[rules.Index]);
            (double lowMw, double highMw) = leeway.IsLoose ? (rules.MinMw, rules.MostMw(at)) : rules.Stretch(at, mw);
            double ceilingMw = highMw;
            bool follows = at > 0 && plan.Runs(at - 1, unit);
            (double fromMw, double toMw) = rules.Window(at, at == 0 && rules.First.IsOn ? rules.FirstMw : rules.MinMw);

            // A derate beats the ramp, but only by bringing the unit to its new maximum.
            bool isForced = follows && plan.OutputsMw[at - 1][unit] - rules.DownMw > rules.MostMw(at), leaps = plan.Leaps.Contains((unit, at));
            (lowMw, highMw) = isForced || leaps ? (mw, mw) : follows ? (lowMw, highMw) : (Math.Max(lowMw, fromMw), Math.Min(highMw, toMw));
            double lossBend = leeway.Damping * 2 * (site.Fleet.Losses?.RowSize[unit] ?? 0) * (site.IsLoss ? 1 : site.DearestPerMwh / 8);
            Sum output = interval.OutputsMw[unit] = unitColumns.Add(unit, at, mw, (lowMw, highMw), weight, (site.IsLoss ? weight * slopes[unit] : 0, weight * lossBend), leeway.IsLoose);
            if (follows && rules.HasRamps && !leaps)
            {
                interval.RampRows[unit] = Program.Require(new Sum().Plus(output, 1).Plus(Intervals[at - 1].OutputsMw[unit]!, -1), isForced ? double.NegativeInfinity : -rules.DownMw, rules.UpMw);
            }

            interval.Balance.Plus(output, 1 - slopes[unit]).Plus(slopes[unit] * mw);
            AddRoom(interval, output, ceilingMw, rules.MaxReserveMw);
        }
    }

    private void AddRoom(Interval interval, Sum output, double ceilingMw, double mostRoomMw)
    {
        if (Program.Range(output).Least >= ceilingMw - mostRoomMw)
        {
            interval.Spare.Plus(ceilingMw).Plus(output, -1);
            interval.LargestMw = Math.Max(interval.LargestMw, ceilingMw);
            return;
        }

        Sum room = Program.AddQuantity(0, mostRoomMw), top = new Sum().Plus(output, 1).Plus(room, 1);
        Program.Require(top, double.NegativeInfinity, ceilingMw);
        interval.Spare.Plus(room, 1);
        interval.TopsMw.Add(top);
    }

    private void AddBatteries(int at, Interval interval, Sum[] storedMwh)
    {
        for (int index = 0; index < storedMwh.Length; index++)
        {
            Store store = site.Stores[index];
            (double beforeMwh, double afterMwh) = (at == 0 ? store.FirstMwh : plan.StoredMwh[at - 1][index], plan.StoredMwh[at][index]);
            bool isUnder = beforeMwh < store.FloorMwh - Candidate.Tolerance, isOver = beforeMwh > store.RoofMwh + Candidate.Tolerance;
            int way = isUnder ? -1 : isOver ? 1 : leeway.Ways[at][index];

            // A trace of wear keeps it from charging and discharging at once where that would be free.
            int charge = interval.Charges[index] = Program.AddColumn(way > 0 ? 0 : store.ChargeMw, 0);
            int discharge = interval.Discharges[index] = Program.AddColumn(way < 0 ? 0 : store.DischargeMw, (money * site.Fleet.Batteries[index].WearCostPerMwh) + (1e-6 * site.DearestPerMwh * site.Hours));
            Sum after = interval.StoredMwh[index] = Program.AddQuantity(
                afterMwh < store.FloorMwh - Candidate.Tolerance ? store.FirstMwh : store.FloorMwh, afterMwh > store.RoofMwh + Candidate.Tolerance ? store.FirstMwh : store.RoofMwh);
            Sum gained = new Sum().Plus(after, 1).Plus(storedMwh[index], -1).Plus(charge, -site.Hours * store.ChargeEfficiency).Plus(discharge, site.Hours / store.DischargeEfficiency);
            interval.StoreRows[index] = Program.Require(gained, 0, 0);
            interval.Balance.Plus(discharge, 1).Plus(charge, -1);
            interval.Spare.Plus(discharge, -1).Plus(charge, 1);
            if (store.MwhPerFirmMw == 0 || isUnder)
            {
                interval.Spare.Plus(store.FirmMw(store.FloorMwh));
            }
            else
            {
                int firm = Program.AddColumn(store.DischargeMw, 0);
                Program.Require(new Sum().Plus(storedMwh[index], 1).Plus(firm, -store.MwhPerFirmMw), store.FloorMwh);
                Program.Require(new Sum().Plus(after, 1).Plus(firm, -store.MwhPerFirmMw), store.FloorMwh);
                interval.Spare.Plus(firm, 1);
            }

            storedMwh[index] = after;
        }
    }

    private void AddRenewables(int at, Interval interval)
    {
        for (int source = 0; source < site.Renewables.Length; source++)
        {
            (double lowMw, double highMw) = site.RenewableWindow(source, at);
            Sum output = interval.OutputsMw[site.FirstRenewable + source] = Program.AddQuantity(lowMw, highMw, (money * site.Renewables[source].CostPerMwh) - (1e-8 * dear));
            interval.Balance.Plus(output, 1);
            interval.Exposed.Plus(output, site.Renewables[source].DropShare);
        }
    }

    /// <returns>The peak so far. Carrying it from interval to interval keeps the programme banded.</returns>
    private Sum AddGrid(int at, Interval interval, Sum peakMw)
    {
        (double mostMw, double mw) = (site.Grid!.MaxImportMw, plan.OutputsMw[at][site.GridIndex]);
        bool picksWay = money * site.ExportPrice(at) > money * site.ImportPrice(at), exports = mw < 0 || (mw == 0 && site.Grid.MaxExportMw > 0);
        int bought = Program.AddColumn(picksWay && exports ? 0 : mostMw, money * site.ImportPrice(at));
        int sold = Program.AddColumn(picksWay && !exports ? 0 : site.Grid.MaxExportMw, -money * site.ExportPrice(at));
        Sum output = interval.OutputsMw[site.GridIndex] = new Sum().Plus(bought, 1).Plus(sold, -1);
        interval.Balance.Plus(output, 1);
        interval.Spare.Plus(mostMw).Plus(output, -1);
        if (site.PeakPricePerMw * weight == 0)
        {
            return peakMw;
        }

        Sum next = Program.AddQuantity(Program.Range(peakMw).Least, mostMw);
        Program.Require(new Sum().Plus(next, 1).Plus(peakMw, -1).Plus(Program.AddColumn(mostMw, site.PeakPricePerMw), -1), 0, 0);
        Program.Require(new Sum().Plus(next, 1).Plus(bought, -1), 0);
        return next;
    }

    private void AddBalance(int at, Interval interval)
    {
        double price = leeway.OnlyServes ? dear : 1e4 * dear;
        (double unservedMw, double surplusMw) = leeway.UnservedMw?[at] is { } mw ? (mw, -mw) : (site.WidestMw, site.WidestMw);
        interval.UnservedMw.Plus(Program.AddColumn(unservedMw, price), 1).Plus(Program.AddColumn(surplusMw, 30 * price), -1);
        Program.Require(interval.Balance.Plus(interval.UnservedMw, 1), 0, 0);
    }

    private void AddReserve(int at, Interval interval)
    {
        (double leastMw, double mostMw) = Program.Range(interval.Spare);
        double neededMw = site.ReserveMw(at) + Program.Range(interval.Exposed).Most;
        bool covers = site.Fleet.CoverLargestUnit;
        double largestMw = covers ? interval.TopsMw.Aggregate(interval.LargestMw, (most, top) => Math.Max(most, Program.Range(top).Most)) : double.NegativeInfinity;
        if (leeway.OnlyServes || leastMw >= Math.Max(neededMw, largestMw))
        {
            return;
        }

        Sum spare = interval.Spare.Plus(Program.AddColumn(Math.Max(neededMw, largestMw) - leastMw + site.SizeMw, 1e3 * dear), 1);
        if (covers)
        {
            spare = Program.AddQuantity(Math.Max(leastMw, interval.LargestMw), Math.Max(mostMw, Math.Max(neededMw, largestMw)) + site.SizeMw);
            Program.Require(interval.Spare.Plus(spare, -1), 0);
            interval.TopsMw.ForEach(top => Program.Require(new Sum().Plus(spare, 1).Plus(top, -1), 0));
        }

        Program.Require(new Sum().Plus(spare, 1).Plus(interval.Exposed, -1), site.ReserveMw(at));
    }

    /// <summary>One interval's quantities and rows. A row that was not needed is -1.</summary>
    internal sealed class Interval(Site site)
    {
        /// <summary>Null for a stopped unit, and for a battery.</summary>
        public Sum?[] OutputsMw { get; } = new Sum?[site.Width];

        public Sum[] StoredMwh { get; } = new Sum[site.Stores.Length];

        public int[] Charges { get; } = new int[site.Stores.Length];

        public int[] Discharges { get; } = new int[site.Stores.Length];

        public int[] StoreRows { get; } = new int[site.Stores.Length];

        public int[] RampRows { get; } = [.. Enumerable.Repeat(-1, site.Units.Length)];

        public Sum UnservedMw { get; } = new();

        public Sum Balance { get; } = new();

        public Sum Spare { get; } = new();

        /// <summary>The renewable power that may vanish.</summary>
        public Sum Exposed { get; } = new();

        /// <summary>The most that the loss of a unit with uncapped reserve takes away.</summary>
        public double LargestMw { get; set; } = double.NegativeInfinity;

        /// <summary>What the loss of each other unit takes away.</summary>
        public List<Sum> TopsMw { get; } = [];
    }
}
