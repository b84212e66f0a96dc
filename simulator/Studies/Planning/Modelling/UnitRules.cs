using Basepoint.Model;

namespace Basepoint.Studies.Planning.Modelling;

/// <summary>One unit's limits, timers and start costs, counted in the profile's intervals.</summary>
internal sealed class UnitRules
{
    private readonly Fleet fleet;
    private readonly double[]? mostMw;

    /// <summary>The first interval in which its first state no longer holds it.</summary>
    private readonly int heldUntil;

    public UnitRules(PlanProblem problem, int unit, double moneyWeight)
    {
        (fleet, Index) = (problem.Fleet, unit);
        UnitDetails details = fleet.Details(unit);
        (MinMw, MaxMw, MayStop) = (fleet.MinMw[unit], fleet.MaxMw[unit], fleet.MayStop[unit]);
        mostMw = problem.UnitMaxMw?[unit];
        (UpMw, DownMw) = (fleet.RampUpMwPerH[unit] * problem.Hours, fleet.RampDownMwPerH[unit] * problem.Hours);
        HasRamps = Math.Min(UpMw, DownMw) < MaxMw - MinMw;
        IsZoned = fleet.Zones.Start[unit] < fleet.Zones.Start[unit + 1];
        double runMinutes = MayStop ? fleet.MinRunMinutes?[unit] ?? 0 : 0, restMinutes = MayStop ? fleet.MinRestMinutes?[unit] ?? 0 : 0;
        (MinRun, MinRest) = (Covering(runMinutes), Covering(restMinutes));

        bool cools = details.ColdAfterMinutes < 1e20;
        WarmIntervals = cools ? Within(details.ColdAfterMinutes) : 0;
        WarmCost = moneyWeight * fleet.StartCostAfter(unit, 0);
        ColdCost = cools ? moneyWeight * details.ColdStartCost : WarmCost;
        RunCostPerHour = moneyWeight * details.RunCostPerHour;
        RisingIntervals = UpMw < MaxMw - MinMw ? (int)Math.Min(problem.Count + 1, Math.Ceiling((MaxMw - MinMw) / Math.Max(UpMw, 1e-12)) - 1) : 0;

        bool runs = fleet.RunsAtFirst(unit);
        double sinceMinutes = details.InitialStateMinutes;
        First = new UnitClock(runs, Covering((runs ? runMinutes : restMinutes) - sinceMinutes), runs || !cools ? 0 : Within(details.ColdAfterMinutes - sinceMinutes));
        FirstMw = runs && fleet.HasInitial[unit] ? fleet.InitialMw[unit] : null;
        while (heldUntil < Math.Min(First.Wait, problem.Count) && !(runs && IsOut(heldUntil)))
        {
            heldUntil++;
        }

        int Covering(double minutes) => (int)Math.Clamp(Math.Ceiling((minutes - 1e-9) / problem.IntervalMinutes), 0, problem.Count + 1);
        int Within(double minutes) => (int)Math.Clamp(Math.Floor((minutes / problem.IntervalMinutes) + 1e-12) + 1, 0, problem.Count + 2);
    }

    public int Index { get; }

    public double MinMw { get; }

    public double MaxMw { get; }

    public bool MayStop { get; }

    /// <summary>How far it can rise in one interval.</summary>
    public double UpMw { get; }

    public double DownMw { get; }

    /// <summary>False if it can cross its whole range in one interval.</summary>
    public bool HasRamps { get; }

    public bool IsZoned { get; }

    public int MinRun { get; }

    public int MinRest { get; }

    /// <summary>For how many intervals after a start its ramp holds it back.</summary>
    public int RisingIntervals { get; }

    /// <summary>A start that comes fewer intervals than this after a stop is warm.</summary>
    public int WarmIntervals { get; }

    /// <summary>How soon after a stop it can start.</summary>
    public int FirstRestart => Math.Max(MinRest, 1);

    /// <summary>Whether it matters to a start that the stop before it was recent.</summary>
    public bool StaysWarm => MayStop && WarmCost < ColdCost && WarmIntervals > FirstRestart;

    public double WarmCost { get; }

    public double ColdCost { get; }

    public double RunCostPerHour { get; }

    /// <summary>As the first interval begins.</summary>
    public UnitClock First { get; }

    /// <summary>The output from which it ramps into the first interval; null if it rests, or is free.</summary>
    public double? FirstMw { get; }

    public double MaxReserveMw => fleet.MaxReserveMw[Index];

    /// <summary>Whether its reserve can be less than its headroom.</summary>
    public bool IsCapped => MaxReserveMw < MaxMw - MinMw;

    /// <summary>Whether a start is always the same, and leaves only a timer behind.</summary>
    public bool IsPlain => !HasRamps && WarmCost == ColdCost;

    public double MostMw(int at) => mostMw is null ? MaxMw : Math.Min(MaxMw, mostMw[at]);

    public bool IsOut(int at) => MostMw(at) <= 0 || MostMw(at) < MinMw;

    public bool MustRun(int at) => !IsOut(at) && (!MayStop || (First.IsOn && at < heldUntil));

    public bool CanRun(int at) => !IsOut(at) && (First.IsOn || at >= heldUntil);

    /// <summary>Whether it may run, or rest, in an interval that it begins with this clock.</summary>
    public bool Allows(UnitClock clock, int at, bool on) => IsOut(at) ? !on : !MayStop ? on : on == clock.IsOn || clock.Wait == 0;

    /// <summary>Its clock during an interval in which it runs or rests.</summary>
    public UnitClock Switch(UnitClock clock, bool on) =>
        on == clock.IsOn ? clock : on ? new UnitClock(true, MinRun, RisingIntervals) : new UnitClock(false, MinRest, WarmCost == ColdCost ? 0 : WarmIntervals);

    /// <summary>No other clock of a running, or of a resting, unit allows more or costs less.</summary>
    public UnitClock Freest(bool on) => new(on, 0, on || WarmCost >= ColdCost ? 0 : Math.Max(WarmIntervals, First.Fresh));

    public double StartCost(UnitClock clock) => clock.Fresh > 0 ? WarmCost : ColdCost;

    /// <summary>No start in that interval costs less.</summary>
    public double LeastStartCost(int at) =>
        WarmIntervals > FirstRestart || (!First.IsOn && First.Fresh > at) ? Math.Min(WarmCost, ColdCost) : ColdCost;

    /// <summary>The most that a running unit can have reached since its start.</summary>
    public double RisenMw(UnitClock clock) => clock.Fresh == 0 ? MaxMw : MinMw + (UpMw * (RisingIntervals - clock.Fresh + 1));

    /// <summary>What its limits and ramps allow. The low end is above the high one if they allow nothing.</summary>
    public (double Low, double High) Window(int at, double? beforeMw)
    {
        double most = MostMw(at);
        return beforeMw is { } mw ? (Math.Min(Math.Max(MinMw, mw - DownMw), most), Math.Min(most, mw + UpMw)) : (MinMw, most);
    }

    /// <summary>A window that holds whatever the unit did before.</summary>
    public (double Low, double High) Reach(int at)
    {
        if (First.IsOn && FirstMw is null)
        {
            return (MinMw, MostMw(at));
        }

        double fromMw = Math.Min(FirstMw ?? MinMw, MaxMw + DownMw);
        double highMw = Math.Max(fromMw, at == 0 ? fromMw : MinMw) + (UpMw * (at + 1));
        bool hasRunSince = at == 0 || (mostMw is null && MustRun(at));
        return (Math.Min(hasRunSince ? Math.Max(MinMw, fromMw - (DownMw * (at + 1))) : MinMw, MostMw(at)), Math.Min(highMw, MostMw(at)));
    }

    /// <summary>The allowed output in a window that is nearest to a wish. If the window has none, the nearest outside it.</summary>
    public double Nearest(int at, double wishMw, double lowMw, double highMw)
    {
        double mw = Math.Clamp(Math.Min(Math.Max(wishMw, lowMw), highMw), MinMw, MostMw(at));
        int zone = IsZoned ? fleet.Zones.Forbidding(Index, mw) : -1;
        if (zone < 0)
        {
            return mw;
        }

        (double below, double above) = (fleet.Zones.FromMw[zone], fleet.Zones.ToMw[zone]);
        double down = below < MinMw ? double.PositiveInfinity : mw - below + (1e9 * Math.Max(0, lowMw - below - 1e-7));
        double up = above > MostMw(at) ? double.PositiveInfinity : above - mw + (1e9 * Math.Max(0, above - highMw - 1e-7));
        return down <= up ? Math.Max(below, MinMw) : above;
    }

    /// <summary>The stretch between zones and limits that holds an allowed output.</summary>
    public (double Low, double High) Stretch(int at, double mw)
    {
        double lowMw = MinMw;
        for (int zone = fleet.Zones.Start[Index]; zone < fleet.Zones.Start[Index + 1] && fleet.Zones.ToMw[zone] <= mw + 1e-6; zone++)
        {
            lowMw = Math.Max(lowMw, fleet.Zones.ToMw[zone]);
        }

        return (Math.Min(lowMw, mw), Math.Max(mw, fleet.Zones.CeilingMw(Index, mw, MostMw(at))));
    }

    public double RoomMw(int at, double mw) => fleet.UnitReserveMw(Index, mw, MostMw(at));

    /// <summary>No output leaves it more reserve.</summary>
    public double MostRoomMw(int at)
    {
        double mostRoomMw = RoomMw(at, MinMw);
        for (int zone = fleet.Zones.Start[Index]; zone < fleet.Zones.Start[Index + 1]; zone++)
        {
            mostRoomMw = Math.Max(mostRoomMw, RoomMw(at, Math.Max(MinMw, fleet.Zones.ToMw[zone])));
        }

        return mostRoomMw;
    }
}
