namespace Basepoint.Tests.Planning.Rig;

/// <summary>What one interval, or a whole plan, costs and misses.</summary>
/// <param name="Value">The objective.</param>
/// <param name="UnservedMwh">Load that is not served.</param>
/// <param name="Lacks">Whether it lacks reserve, or units to form the grid.</param>
/// <param name="Fault">A rule that it breaks; null if none.</param>
internal readonly record struct Verdict(double Value, double UnservedMwh, bool Lacks, string? Fault)
{
    public bool IsMet => Fault is null && !Lacks && UnservedMwh == 0;

    public static Verdict operator +(Verdict first, Verdict second) =>
        new(first.Value + second.Value, first.UnservedMwh + second.UnservedMwh, first.Lacks || second.Lacks, first.Fault ?? second.Fault);
}

/// <summary>
/// The rules of a plan, interval by interval, sharing no code with the planner. A state is a list of numbers: for each unit whether it runs,
/// for how many minutes it has, and its output; then each battery's charge; then the peak so far.
/// </summary>
internal sealed class PlanReferee(PaperPlant plant)
{
    private const double Slack = 1e-6;
    private const double None = 1e9;

    private readonly int units = plant.Units.Length;
    private readonly double hours = plant.IntervalMinutes / 60;
    private readonly double money = plant.Objective == "fuel" ? 1 : 0;

    public double[] First =>
    [
        .. plant.Units.SelectMany(unit => new[] { !unit.MayStop || unit.InitialMw > 0 ? 1 : 0, unit.InitialStateMinutes ?? None, unit.InitialMw ?? None }),
        .. plant.Batteries.Select(battery => battery.InitialSocShare * battery.CapacityMwh),
        plant.Grid?.PaidPeakMw ?? 0,
    ];

    public (Verdict Verdict, bool EndsCharged) Judge(double[][] outputsMw)
    {
        (double[] state, Verdict total) = (First, default);
        for (int at = 0; at < plant.Rows.Length; at++)
        {
            Verdict step = Step(at, state, outputsMw[at]);
            total += step.Fault is null ? step : step with { Fault = $"{at}: {step.Fault}" };
        }

        return (total, EndsCharged(state));
    }

    public bool EndsCharged(double[] state) => plant.Batteries.Index().All(each =>
        state[(3 * units) + each.Index] >= (Math.Min(each.Item.MaxSocShare, each.Item.FinalSocShare ?? each.Item.InitialSocShare) * each.Item.CapacityMwh) - Slack);

    public double LossMw(double[] mw) => plant.Losses is not { } losses ? 0
        : losses.B00 + Enumerable.Range(0, units).Sum(i => mw[i] * (losses.B0[i] + Enumerable.Range(0, units).Sum(j => losses.B[i][j] * mw[j])));

    /// <summary>Judges an interval's outputs, and moves the state on.</summary>
    public Verdict Step(int at, double[] state, double[] mw)
    {
        PaperRow row = plant.Rows[at];
        (double spare, double needed, double largest, int running) = (0, plant.ReserveMw + (plant.ReserveLoadShare * row.LoadMw), 0, 0);
        Verdict total = default;
        for (int unit = 0; unit < units; unit++)
        {
            total += StepUnit(row, unit, state, mw[unit]);
            double room = mw[unit] == 0 ? 0 : Room(plant.Units[unit], row.MaxMw?[unit] ?? None, mw[unit]);
            (spare, largest, running) = (spare + room, Math.Max(largest, mw[unit] + room), running + (mw[unit] == 0 ? 0 : 1));
        }

        int place = units;
        foreach (PaperBattery battery in plant.Batteries)
        {
            total += StepBattery(battery, ref state[(2 * units) + place], mw[place++], ref spare);
        }

        for (int source = 0; source < plant.Renewables.Length; source++)
        {
            (PaperRenewable renewable, double p) = (plant.Renewables[source], mw[place++]);
            double available = Math.Min(row.AvailableMw[source], renewable.MaxMw);
            total += new Verdict(money * renewable.CostPerMwh * p * hours, 0, false, Outside(p, renewable.Curtailable ? 0 : available, available) ? "a renewable's limits" : null);
            needed += renewable.DropShare * p;
        }

        if (plant.Grid is { } grid)
        {
            double p = mw[place], peak = at > 0 && row.Period != plant.Rows[at - 1].Period ? 0 : state[^1];
            state[^1] = grid.PeakPricePerMw > 0 ? Math.Max(peak, p) : peak;
            double cost = (p * hours * (p > 0 ? row.ImportPrice : row.ExportPrice)) + (grid.PeakPricePerMw * (state[^1] - peak));
            total += new Verdict(money * cost, 0, false, Outside(p, -grid.MaxExportMw, grid.MaxImportMw) ? "the grid's limits" : null);
            spare += grid.MaxImportMw - p;
        }

        double loss = LossMw(mw), unserved = row.LoadMw + loss - mw.Sum();
        int forming = plant.Grid is not null || Array.Exists(plant.Batteries, battery => battery.FormsGrid) ? 0 : plant.CoverLargestUnit ? 2 : 1;
        bool lacks = running < forming || spare < Math.Max(needed, plant.CoverLargestUnit ? largest : 0) - Slack;
        return total + new Verdict(plant.Objective == "loss" ? loss * hours : 0, unserved > Slack ? unserved * hours : 0, lacks, unserved < -Slack ? "a surplus" : null);
    }

    private static bool Outside(double value, double low, double high) => value < low - Slack || value > high + Slack;

    private static double Room(PaperUnit unit, double most, double p)
    {
        double ceiling = Math.Min(most, unit.MaxMw);
        foreach (double[] zone in unit.ZonesMw ?? [])
        {
            ceiling = p < zone[1] - Slack ? Math.Min(ceiling, zone[0]) : ceiling;
        }

        return Math.Clamp(ceiling - p, 0, unit.MaxReserveMw ?? None);
    }

    private static double FuelCost(PaperFuel fuel, double p) =>
        fuel.Cost.C0 + (fuel.Cost.C1 * p) + (fuel.Cost.C2 * p * p) + Math.Abs(fuel.Cost.ValveAmplitude * Math.Sin(fuel.Cost.ValveFrequency * (p - fuel.FromMw)));

    private Verdict StepUnit(PaperRow row, int index, double[] state, double p)
    {
        PaperUnit unit = plant.Units[index];
        (bool ran, double since, double before, bool runs) = (state[3 * index] > 0, state[(3 * index) + 1], state[(3 * index) + 2], p != 0);
        double most = Math.Min(unit.MaxMw, row.MaxMw?[index] ?? None), value = 0;
        bool isOut = most <= 0 || most < unit.MinMw;
        string? fault = (isOut ? runs : !runs && !unit.MayStop) ? "a unit's state"
            : runs != ran && unit.MayStop && !isOut && since < ((runs ? unit.MinRestMinutes : unit.MinRunMinutes) ?? 0) - 1e-9 ? "a timer" : null;
        if (runs)
        {
            value = ran ? 0 : money * ((since > unit.ColdAfterMinutes ? unit.ColdStartCost : unit.StartCost) ?? 0);
            before = ran ? before : unit.MinMw;
            double low = before == None ? unit.MinMw : Math.Max(unit.MinMw, before - ((unit.RampDownMwPerH ?? None) * hours));
            fault ??= Outside(p, Math.Min(low, most), Math.Min(most, before + ((unit.RampUpMwPerH ?? None) * hours))) ? "a unit's limits or ramps" : null;
            fault ??= unit.ZonesMw?.Any(zone => p > zone[0] + Slack && p < zone[1] - Slack) == true ? "a zone" : null;
            PaperFuel? burnt = null;
            foreach (PaperFuel fuel in unit.Fuels)
            {
                burnt = p >= fuel.FromMw - 1e-7 && p <= fuel.ToMw + 1e-7 && (burnt is null || FuelCost(fuel, p) < FuelCost(burnt, p)) ? fuel : burnt;
            }

            value += burnt is null ? 0 : hours * plant.Objective switch
            {
                "fuel" => ((row.CostFactor?[index] ?? 1) * FuelCost(burnt, p)) + (unit.RunCostPerHour ?? 0),
                "emission" => burnt.Emissions!.Values.Sum(curve => curve.C0 + (curve.C1 * p) + (curve.C2 * p * p)),
                _ => 0,
            };
        }

        // What can no longer matter is forgotten, so that equal states look equal.
        double longest = Math.Max(runs ? 0 : (unit.ColdAfterMinutes ?? -1) + 1, (runs ? unit.MinRunMinutes : unit.MinRestMinutes) ?? 0);
        since = plant.IntervalMinutes + (runs == ran ? since : 0);
        (state[3 * index], state[(3 * index) + 1], state[(3 * index) + 2]) = (runs ? 1 : 0, since >= longest ? None : since, (unit.RampUpMwPerH ?? unit.RampDownMwPerH) is null ? None : p);
        return new Verdict(value, 0, false, fault);
    }

    private Verdict StepBattery(PaperBattery battery, ref double stored, double p, ref double spare)
    {
        double floor = battery.MinSocShare * battery.CapacityMwh, after = stored - (hours * (p > 0 ? p / battery.DischargeEfficiency : p * battery.ChargeEfficiency));
        bool breaks = Outside(p, -battery.MaxChargeMw, battery.MaxDischargeMw) || Outside(after, Math.Min(floor, stored), Math.Max(battery.MaxSocShare * battery.CapacityMwh, stored));
        double lasting = plant.ReserveMinutes == 0 ? None : Math.Max(0, Math.Min(stored, after) - floor) * battery.DischargeEfficiency * 60 / plant.ReserveMinutes;
        (spare, stored) = (spare + Math.Min(battery.MaxDischargeMw, lasting) - p, after);
        return new Verdict(money * battery.WearCostPerMwh * Math.Max(0, p) * hours, 0, false, breaks ? "a battery's limits" : null);
    }
}
