using System.Numerics;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;

namespace Basepoint.Plant.Rules;

/// <summary>Load-dependent start and stop. It keeps the timers, starts a set in time for its delay, and stops one only once its relief is on line.</summary>
internal sealed class StartStop
{
    /// <summary>With more sets that may stop, they are called from the smallest up, and not in every combination.</summary>
    private const int MostCombined = 10;

    private const double StartMarginShare = 0.01;

    /// <summary>A set stops only if the rest cover this much more, and for this long, so that it is not called straight back.</summary>
    private const double StopMarginShare = 0.05;
    private const double StopHours = 0.5;

    private readonly Generator[] units;
    private readonly Crew crew;
    private readonly Adequacy adequacy;

    /// <summary>The sets that may stop, in the order of calling.</summary>
    private readonly int[] order;

    /// <summary>Each combination of those as bits, the smallest first; null to keep to the order.</summary>
    private readonly (int Bits, double RatedMw)[]? combinations;
    private readonly bool[] isWanted;
    private readonly bool[] mayStop;

    public StartStop(Fleet fleet, Powerhouse powerhouse, Rule rule)
    {
        (units, crew, mayStop) = (powerhouse.Station.Units, powerhouse.Crew, fleet.MayStop);
        adequacy = new Adequacy(fleet, powerhouse.Station, powerhouse.Surroundings.Now, rule.ReserveMw ?? fleet.ReserveMw);
        order = [.. Enumerable.Range(0, units.Length).Where(unit => mayStop[unit]).OrderBy(unit => rule.KeepsFileOrder ? 0 : units[unit].RatedMw)];
        combinations = rule.KeepsFileOrder || order.Length > MostCombined ? null
            : [.. Enumerable.Range(0, 1 << order.Length).Select(bits => (Bits: bits, RatedMw: RatedMw(bits))).OrderBy(sets => sets.RatedMw).ThenBy(sets => int.PopCount(sets.Bits))];
        isWanted = [.. units.Select(unit => unit.Mode != UnitMode.Off)];
    }

    /// <param name="seconds">Until the next decision.</param>
    /// <param name="mayShrink">False to keep running sets on although fewer would do.</param>
    public void Decide(double seconds, bool mayShrink)
    {
        for (int unit = 0; unit < units.Length; unit++)
        {
            isWanted[unit] = IsHeld(unit) || (isWanted[unit] && crew.IsCalled(unit));
        }

        double startHours = (crew.LongestDelayS + (2 * seconds)) / 3600;
        if (!adequacy.Covers(Wanted(), StartMarginShare, startHours))
        {
            Grow(startHours);
        }
        else if (mayShrink && !crew.IsBusy)
        {
            Shrink(Math.Max(StopHours, startHours));
        }

        GiveOrders();
    }

    private bool IsHeld(int unit) => crew.IsCalled(unit) && !(mayStop[unit] && crew.MayStop(unit));

    private double RatedMw(int bits) => Math.Round(order.Where((_, place) => (bits >> place & 1) == 1).Sum(unit => units[unit].RatedMw), 9);

    private Lineup Wanted()
    {
        Lineup sets = default;
        for (int unit = 0; unit < units.Length; unit++)
        {
            sets = isWanted[unit] ? sets.With(units[unit]) : sets;
        }

        return sets;
    }

    private void Grow(double hours)
    {
        if (combinations is not null && TakeSmallest(StartMarginShare, hours, isShrinking: false))
        {
            return;
        }

        foreach (int unit in order)
        {
            isWanted[unit] |= (crew.IsCalled(unit) || crew.MayStart(unit)) && !adequacy.Covers(Wanted(), StartMarginShare, hours);
        }
    }

    private void Shrink(double hours)
    {
        if (combinations is not null)
        {
            TakeSmallest(StopMarginShare, hours, isShrinking: true);
            return;
        }

        int place = order.Length - 1;
        while (place >= 0 && !(isWanted[order[place]] && units[order[place]].Mode == UnitMode.Auto))
        {
            place--;
        }

        if (place >= 0 && !IsHeld(order[place]))
        {
            isWanted[order[place]] = false;
            isWanted[order[place]] = !adequacy.Covers(Wanted(), StopMarginShare, hours);
        }
    }

    /// <summary>Of equally large combinations it takes the one with the fewest starts.</summary>
    /// <returns>False if none suffices.</returns>
    private bool TakeSmallest(double marginShare, double hours, bool isShrinking)
    {
        (int held, int usable, int called, double limitMw) = (0, 0, 0, isShrinking ? -1e-9 : double.MaxValue);
        for (int place = 0; place < order.Length; place++)
        {
            int unit = order[place];
            held |= IsHeld(unit) ? 1 << place : 0;
            called |= crew.IsCalled(unit) ? 1 << place : 0;
            usable |= crew.IsCalled(unit) || crew.MayStart(unit) ? 1 << place : 0;
            limitMw += isWanted[unit] ? units[unit].RatedMw : 0;
        }

        int? best = null;
        foreach ((int bits, double ratedMw) in combinations!)
        {
            if (ratedMw > limitMw)
            {
                break;
            }

            bool isBetter = best is not { } rival || BitOperations.PopCount((uint)(bits & ~called)) < BitOperations.PopCount((uint)(rival & ~called));
            if ((bits & held) == held && (bits & ~usable) == 0 && isBetter && adequacy.Covers(LineupOf(bits), marginShare, hours))
            {
                (best, limitMw) = (bits, ratedMw);
            }
        }

        for (int place = 0; place < order.Length && best is { } chosen; place++)
        {
            isWanted[order[place]] = (chosen >> place & 1) == 1;
        }

        return best is not null;
    }

    private Lineup LineupOf(int bits)
    {
        Lineup sets = default;
        for (int unit = 0; unit < units.Length; unit++)
        {
            sets = !mayStop[unit] && isWanted[unit] ? sets.With(units[unit]) : sets;
        }

        for (int place = 0; place < order.Length; place++)
        {
            sets = (bits >> place & 1) == 1 ? sets.With(units[order[place]]) : sets;
        }

        return sets;
    }

    private void GiveOrders()
    {
        bool isRelieved = true;
        foreach (int unit in order)
        {
            if (isWanted[unit])
            {
                crew.Start(unit);
                isRelieved &= units[unit].Mode != UnitMode.Off;
            }
        }

        foreach (int unit in order)
        {
            if (isRelieved && !isWanted[unit])
            {
                crew.Stop(unit);
            }
        }
    }
}
