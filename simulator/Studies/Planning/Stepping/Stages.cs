using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>The profile under one <see cref="Framing"/>: a <see cref="Stage"/> for each interval, and the costs between them.</summary>
internal sealed class Stages
{
    /// <summary>Stages are kept for a second pass while they hold at most this many sets in all.</summary>
    private const int MostKeptSets = 100_000;

    private readonly UnitCurves curves;
    private readonly double[]? lossBends;
    private readonly Stage?[]? kept;

    /// <summary>For each held unit with ramps, the most that it can have reached since its start.</summary>
    private readonly double[]?[] risenMw;
    private readonly Team?[] lastUnits;
    private Stage? last;

    public Stages(Site site, Framing framing, Workshop workshop)
    {
        (Site, Framing, Sets, Workshop) = (site, framing, framing.Sets, workshop);
        Store = site.Stores.Length == 0 ? null : framing.Battery != Framing.Pooled ? site.Stores[framing.Battery] : site.Stores.Length == 1 ? site.Stores[0] : Store.Pool(site.Stores);
        OtherBatteries = framing.Battery == Framing.Pooled ? [] : [.. Enumerable.Range(0, site.Stores.Length).Where(index => index != framing.Battery)];
        UnitTolerance = framing.Tolerance / site.Hours / Math.Max(2, site.Units.Length);
        (curves, lossBends) = (workshop.Curves(UnitTolerance), workshop.LossBends);
        kept = (long)site.Count * Sets.Count <= MostKeptSets ? new Stage?[site.Count] : null;
        (risenMw, lastUnits) = (new double[]?[site.Units.Length], new Team?[site.Units.Length]);
        Constant = Sets.Held.Sum(FollowHeld) + (framing.Others is null ? OtherBatteries.Sum(index => framing.Prices!.StoreConstant(index)) : 0);

        // A start must be worth making for a hundredth of the load.
        double startCost = site.Units.Select(unit => Math.Max(unit.WarmCost, unit.ColdCost)).DefaultIfEmpty().Max();
        MissPrice = (10 * site.DearestPerMwh) + (startCost / (0.01 * site.SizeMw * site.Hours));
    }

    public Site Site { get; }

    public Framing Framing { get; }

    public RunningSets Sets { get; }

    public Workshop Workshop { get; }

    /// <summary>The store whose charge is followed; null without batteries.</summary>
    public Store? Store { get; }

    public int[] OtherBatteries { get; }

    /// <summary>Per hour.</summary>
    public double UnitTolerance { get; }

    /// <summary>The cost that no choice changes.</summary>
    public double Constant { get; }

    /// <summary>For each MWh; every miss costs a multiple of it.</summary>
    public double MissPrice { get; }

    /// <summary>False once a loss was too steep to reckon with, and was left out.</summary>
    public bool IsSound { get; private set; } = true;

    /// <summary>The charge at the start, at no cost.</summary>
    public Curve Start => Store is null ? Stage.Flat : Curve.Line(Store.FirstMwh - Curve.Pad, Store.FirstMwh + Curve.Pad, 0);

    /// <summary>The cost of the charge at the end.</summary>
    public Curve End => Store is null ? Stage.Flat
        : Framing.IsElastic ? Curve.Kink(Store.LowestMwh - Curve.Pad, Store.FinalMwh, Store.HighestMwh + Curve.Pad, -3 * MissPrice, 0)
        : Curve.Line((Framing.EndsAnywhere ? Store.LowestMwh : Math.Max(Store.LowestMwh, Store.FinalMwh)) - Curve.Pad, Store.HighestMwh + Curve.Pad, 0);

    /// <summary>An interval, with imports held to a peak.</summary>
    public Stage Open(int at, double peakMw)
    {
        Stage stage = kept?[at] ?? (last = new Stage(this, at, last));
        kept?[at] = stage;
        stage.LimitImports(peakMw);
        return stage;
    }

    /// <summary>What the prices of ramps add to a start, or to a stop.</summary>
    public double SwitchPrice(UnitRules unit, int at, bool starts) => (Framing.Prices?.SwitchPrice(unit, at, starts) ?? 0) + (Framing.Cold?[unit.Index]?.SwitchPrice(at, starts) ?? 0);

    public LossTangent? Tangent(int at)
    {
        if (lossBends is null)
        {
            return null;
        }

        double share = Math.Clamp(Site.LoadMw(at) / Math.Max(1e-9, Site.Units.Sum(unit => unit.MaxMw)), 0, 1);
        var tangent = new LossTangent(Site, lossBends, Framing.AroundMw?[at] ?? [.. Site.Units.Select(unit => share * unit.MaxMw)]);
        IsSound &= tangent.IsUsable;
        return tangent.IsUsable ? tangent : null;
    }

    /// <summary>One running unit. While nothing about it changes, the answer is the same object.</summary>
    public Team Alone(UnitRules unit, int at, LossTangent? tangent, double ceilingMw = double.PositiveInfinity)
    {
        (double lowMw, double highMw) = unit.Reach(at);
        Curve cost = curves.Within(unit.Index, at, lowMw, Math.Min(Math.Min(highMw, ceilingMw), risenMw[unit.Index]?[at] ?? highMw));
        if (cost.IsEmpty && Framing.IsElastic)
        {
            // It cannot ramp to any allowed output. If it must run all the same, it will leap.
            cost = curves.Within(unit.Index, at, unit.MinMw, unit.MostMw(at)).Plus(1e6 * MissPrice * Site.SizeMw);
        }

        cost = Framing.Prices?.Price(unit, at, cost) ?? cost;
        cost = (tangent?.Bend(unit.Index, cost, UnitTolerance / 2) ?? cost).Tilted(Site.IsLoss ? -1 : 0);
        double topMw = tangent?.DeliveredMw(unit.Index, unit.MostMw(at)) ?? unit.MostMw(at);
        if (lastUnits[unit.Index] is { } known && known.Cost.IsSameAs(cost) && known.TopMw == topMw)
        {
            return known;
        }

        double roomMw = unit.MostRoomMw(at);
        return lastUnits[unit.Index] = new Team(cost, 1, topMw, topMw, roomMw, roomMw, roomMw < unit.MostMw(at) - unit.MinMw - 1e-9);
    }

    /// <returns>What the unit's starts cost.</returns>
    private double FollowHeld(UnitRules unit)
    {
        double[]? risen = risenMw[unit.Index] = unit.HasRamps ? new double[Site.Count] : null;
        (UnitClock clock, double cost) = (unit.First, 0);
        for (int at = 0; at < Site.Count; at++)
        {
            bool runs = Sets.HeldRuns(at, unit);
            cost += runs == clock.IsOn ? 0 : SwitchPrice(unit, at, runs) + (runs ? unit.StartCost(clock) : 0);
            clock = unit.Switch(clock, runs);
            risen?[at] = unit.RisenMw(clock);
            clock = clock.Tick();
        }

        return cost;
    }
}
