using Basepoint.Model;

namespace Basepoint.Studies.Planning.Modelling;

/// <summary>A plan's question as the method reads it: in intervals and MWh, with every cost weighed by the objective.</summary>
internal sealed class Site
{
    private readonly Objective[] objectives;

    /// <exception cref="ArgumentException">The objective or its price does not suit the fleet.</exception>
    public Site(PlanProblem problem, PlanOptions options)
    {
        (Problem, Fleet, Count, Hours) = (problem, problem.Fleet, problem.Count, problem.Hours);
        (Renewables, Grid, LeastRunning) = (Fleet.Renewables, Fleet.Grid, Fleet.LeastRunningUnits);
        (FirstRenewable, GridIndex, Width) = (Fleet.FirstRenewable, Fleet.GridIndex, Fleet.ResourceCount);
        MoneyWeight = options.Objective is "fuel" or "combined" ? 1 : 0;
        IsLoss = options.Objective == "loss";
        objectives = Weigh(problem, options);
        Units = [.. Enumerable.Range(0, Fleet.UnitCount).Select(unit => new UnitRules(problem, unit, MoneyWeight))];
        Stores = [.. Fleet.Batteries.Select(battery => Store.Of(battery, Fleet.ReserveMinutes, MoneyWeight))];
        PeakPricePerMw = MoneyWeight * (Grid?.PeakPricePerMw ?? 0);
        int[]? period = PeakPricePerMw > 0 ? problem.PeakPeriod : null;
        PeriodStarts = [0, .. Enumerable.Range(1, Count - 1).Where(at => period is not null && period[at] != period[at - 1]), Count];
        SizeMw = Math.Max(1e-6, Math.Max(problem.LoadMw.Max(Math.Abs), Units.Sum(unit => Math.Abs(unit.MinMw)) / 10));
        WidestMw = problem.LoadMw.Max(Math.Abs) + (2 * Units.Sum(unit => Math.Max(Math.Abs(unit.MaxMw), -unit.MinMw))) + Renewables.Sum(source => source.MaxMw)
            + Stores.Sum(store => store.ChargeMw + store.DischargeMw) + Math.Abs(Fleet.Losses?.B00 ?? 0) + SizeMw;
        DearestPerMwh = FindDearestPrice();
    }

    public PlanProblem Problem { get; }

    public Fleet Fleet { get; }

    /// <summary>How many intervals there are.</summary>
    public int Count { get; }

    public double Hours { get; }

    public UnitRules[] Units { get; }

    /// <summary>One for each battery. The search lowers a final charge that is out of reach.</summary>
    public Store[] Stores { get; }

    public Renewable[] Renewables { get; }

    public GridConnection? Grid { get; }

    public int FirstRenewable { get; }

    public int GridIndex { get; }

    /// <summary>How many outputs an interval has.</summary>
    public int Width { get; }

    public int LeastRunning { get; }

    /// <summary>1 if the objective is money, and 0 if it is an emission or the loss.</summary>
    public double MoneyWeight { get; }

    public bool IsLoss { get; }

    public double PeakPricePerMw { get; }

    /// <summary>The first interval of each period with a peak charge of its own, and then <see cref="Count"/>.</summary>
    public int[] PeriodStarts { get; }

    /// <summary>The scale of the plant's powers.</summary>
    public double SizeMw { get; }

    /// <summary>No plan misses the balance by more.</summary>
    public double WidestMw { get; }

    /// <summary>About the most that any resource asks for energy. The prices of misses are multiples of it.</summary>
    public double DearestPerMwh { get; }

    public bool HasRamps => Array.Exists(Units, unit => unit.HasRamps);

    /// <summary>Whether a search over running sets and one charge knows every rule of this plant, so that it has nothing to learn from a dispatch.</summary>
    public bool IsSeenWhole => Stores.Length < 2 && Fleet.Losses is null && !Array.Exists(Units, unit => unit.HasRamps || unit.IsZoned || unit.IsCapped);

    /// <summary>Intervals with the same weights share one object.</summary>
    public Objective ObjectiveAt(int at) => objectives[at];

    /// <summary>A running unit's share of the objective, per hour. The loss is not in it.</summary>
    public double UnitValue(int unit, int at, double mw) => objectives[at].UnitValue(unit, mw) + Units[unit].RunCostPerHour;

    public double LoadMw(int at) => Problem.LoadMw[at];

    /// <summary>Before any for renewables or for the largest unit.</summary>
    public double ReserveMw(int at) => Problem.ReserveMw + (Fleet.ReserveLoadShare * Problem.LoadMw[at]);

    public (double Low, double High) RenewableWindow(int source, int at)
    {
        double availableMw = Math.Clamp(Problem.AvailableMw[source][at], 0, Renewables[source].MaxMw);
        return (Renewables[source].Curtailable ? 0 : availableMw, availableMw);
    }

    /// <summary>In money, whatever the objective.</summary>
    public double ImportPrice(int at) => Problem.ImportPricePerMwh?[at] ?? Grid!.ImportPricePerMwh;

    /// <summary>In money, whatever the objective.</summary>
    public double ExportPrice(int at) => Problem.ExportPricePerMwh?[at] ?? Grid!.ExportPricePerMwh;

    /// <summary>All that is not a unit cannot give or take more.</summary>
    public double MostOthersMw(int at) => Stores.Sum(store => Math.Max(store.ChargeMw, store.DischargeMw))
        + Enumerable.Range(0, Renewables.Length).Sum(source => RenewableWindow(source, at).High) + (Grid is null ? 0 : Math.Max(Grid.MaxImportMw, Grid.MaxExportMw));

    /// <summary>The import up to which a period has no peak charge.</summary>
    public double PaidPeakMw(int period) => period == 0 ? Math.Min(Grid!.PaidPeakMw, Grid.MaxImportMw) : 0;

    private static Objective[] Weigh(PlanProblem problem, PlanOptions options)
    {
        Fleet fleet = problem.Fleet;
        ObjectiveRule rule = ObjectiveRule.Parse(fleet, options.Objective, options.EmissionPrice, out string error) ?? throw new ArgumentException(error);
        var all = new Objective[problem.Count];
        double[] factors = new double[fleet.UnitCount];
        var next = new Objective(fleet);
        for (int at = 0; at < all.Length; at++)
        {
            for (int unit = 0; unit < factors.Length; unit++)
            {
                factors[unit] = problem.CostFactor?[unit]?[at] ?? 1;
            }

            rule.Fill(next, problem.LoadMw[at], factors);
            bool isSame = at > 0 && next.FuelWeight.AsSpan().SequenceEqual(all[at - 1].FuelWeight) && next.EmissionWeight.AsSpan().SequenceEqual(all[at - 1].EmissionWeight);
            (all[at], next) = isSame ? (all[at - 1], next) : (next, new Objective(fleet));
        }

        return all;
    }

    private double FindDearestPrice()
    {
        double dearest = Math.Max(IsLoss ? 1 : 0, MoneyWeight * Renewables.Select(source => Math.Abs(source.CostPerMwh)).DefaultIfEmpty().Max());
        for (int at = 0; at < Count; at++)
        {
            dearest = Grid is null ? dearest : Math.Max(dearest, MoneyWeight * Math.Max(Math.Abs(ImportPrice(at)), Math.Abs(ExportPrice(at))));
            foreach (UnitRules unit in at == 0 || objectives[at] != objectives[at - 1] ? Units : [])
            {
                double top = UnitValue(unit.Index, at, unit.MaxMw), bottom = UnitValue(unit.Index, at, unit.MinMw);
                dearest = Math.Max(dearest, 2 * Math.Max(Math.Abs(top - bottom) / Math.Max(unit.MaxMw - unit.MinMw, 1e-6), Math.Abs(top) / Math.Max(Math.Abs(unit.MaxMw), 1e-3 * SizeMw)));
            }
        }

        dearest += Stores.Select(store => store.WearPerMwh).DefaultIfEmpty().Max();
        return dearest > 0 ? dearest : 1;
    }
}
