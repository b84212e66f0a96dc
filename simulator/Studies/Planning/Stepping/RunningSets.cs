using Basepoint.Model;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>
/// The sets of units among which a search chooses. Equal units are one kind, of which only the count matters, and a set's number
/// has a digit for each kind. All other units are held to a given timetable.
/// </summary>
internal sealed class RunningSets
{
    private readonly Site site;
    private readonly bool[][]? timetable;

    /// <param name="site">The plant.</param>
    /// <param name="kinds">The units to decide on, at most 64 in all.</param>
    /// <param name="timetable">For the others; null if none of them may stop.</param>
    public RunningSets(Site site, UnitRules[][] kinds, bool[][]? timetable = null)
    {
        (this.site, Kinds, this.timetable) = (site, kinds, timetable);
        Members = [.. kinds.SelectMany(kind => kind)];
        Held = [.. site.Units.Except(Members)];
        (Strides, FirstPlaces) = (new int[kinds.Length], new int[kinds.Length]);
        for (int kind = 0, place = 0; kind < kinds.Length; place += kinds[kind++].Length)
        {
            (Strides[kind], FirstPlaces[kind], Count) = (Count, place, Count * (kinds[kind].Length + 1));
        }

        Masks = new ulong[Count];
        for (int set = 1; set < Count; set++)
        {
            int kind = LastKind(set);
            Masks[set] = Masks[set - Strides[kind]] | (1UL << (FirstPlaces[kind] + Running(set, kind) - 1));
        }

        First = Enumerable.Range(0, kinds.Length).Sum(kind => Strides[kind] * kinds[kind].Count(unit => unit.First.IsOn));
    }

    public UnitRules[][] Kinds { get; }

    /// <summary>The units of all kinds, in order. A set takes each kind's first places.</summary>
    public UnitRules[] Members { get; }

    public UnitRules[] Held { get; }

    /// <summary>What one more unit of a kind adds to a set's number.</summary>
    public int[] Strides { get; }

    public int[] FirstPlaces { get; }

    /// <summary>For each set, a bit for each place that it takes.</summary>
    public ulong[] Masks { get; }

    public int Count { get; } = 1;

    /// <summary>The set that runs before the first interval.</summary>
    public int First { get; }

    /// <summary>The units that may stop, by kind.</summary>
    public static UnitRules[][] Sort(Site site)
    {
        List<List<UnitRules>> kinds = [];
        foreach (UnitRules unit in site.Units.Where(unit => unit.MayStop))
        {
            if (kinds.Find(kind => AreTwins(site, kind[0], unit)) is { } twins)
            {
                twins.Add(unit);
            }
            else
            {
                kinds.Add([unit]);
            }
        }

        return [.. kinds.Select(kind => kind.ToArray())];
    }

    /// <summary>How many sets these kinds make; infinite if they are too many to number.</summary>
    public static double CountOf(UnitRules[][] kinds) =>
        kinds.Sum(kind => kind.Length) > 64 ? double.PositiveInfinity : kinds.Aggregate(1.0, (count, kind) => count * (kind.Length + 1));

    public int Running(int set, int kind) => set / Strides[kind] % (Kinds[kind].Length + 1);

    public bool Takes(int set, int place) => ((Masks[set] >> place) & 1) != 0;

    /// <summary>The last kind of which a unit runs, in a set that is not empty.</summary>
    public int LastKind(int set)
    {
        int kind = Kinds.Length - 1;
        while (Strides[kind] > set)
        {
            kind--;
        }

        return kind;
    }

    public bool HeldRuns(int at, UnitRules unit) => timetable?[at][unit.Index] ?? !unit.IsOut(at);

    /// <summary>The places that a set must take in an interval, and those that it cannot, by the units' outages and first states.</summary>
    public (ulong Must, ulong Cannot) Limits(int at)
    {
        (ulong must, ulong cannot) = (0, 0);
        for (int kind = 0; kind < Kinds.Length; kind++)
        {
            (int low, int high) = (FirstPlaces[kind], FirstPlaces[kind] + Kinds[kind].Length - 1);
            foreach (UnitRules unit in Kinds[kind])
            {
                must |= unit.MustRun(at) ? 1UL << low++ : 0;
                cannot |= unit.CanRun(at) ? 0 : 1UL << high--;
            }
        }

        return (must, cannot);
    }

    /// <summary>Names the units for a set in each interval. Of equal units, the one that has run or rested longest switches.</summary>
    public bool[][] Timetable(int[] sets)
    {
        bool[] runs = [.. site.Units.Select(unit => unit.First.IsOn)];
        double[] sinceMinutes = [.. site.Units.Select(unit => Math.Min(1e12, site.Fleet.Details(unit.Index).InitialStateMinutes))];
        bool[][] running = new bool[sets.Length][];
        for (int at = 0; at < sets.Length; at++)
        {
            for (int kind = 0; kind < Kinds.Length; kind++)
            {
                int change = Running(sets[at], kind) - Running(at == 0 ? First : sets[at - 1], kind);
                for (bool starts = change > 0; change != 0; change -= Math.Sign(change))
                {
                    int unit = Kinds[kind].Where(rules => runs[rules.Index] != starts).MaxBy(rules => sinceMinutes[rules.Index])!.Index;
                    (runs[unit], sinceMinutes[unit]) = (starts, -at * site.Problem.IntervalMinutes);
                }
            }

            foreach (UnitRules unit in Held)
            {
                runs[unit.Index] = HeldRuns(at, unit);
            }

            running[at] = [.. runs];
        }

        return running;
    }

    private static bool AreTwins(Site site, UnitRules first, UnitRules second)
    {
        (Fuels fuels, Zones zones, int a, int b) = (site.Fleet.Fuels, site.Fleet.Zones, first.Index, second.Index);
        int terms = fuels.Pollutants.Length * Fuels.EmissionTerms;
        return first.IsPlain && second.IsPlain && site.Fleet.Losses is null
            && (first.MinMw, first.MaxMw, first.MaxReserveMw, first.MinRun, first.MinRest, first.WarmCost, first.RunCostPerHour)
                == (second.MinMw, second.MaxMw, second.MaxReserveMw, second.MinRun, second.MinRest, second.WarmCost, second.RunCostPerHour)
            && IsWithinLimits(first) && IsWithinLimits(second)
            && new[] { fuels.FromMw, fuels.ToMw, fuels.C0, fuels.C1, fuels.C2, fuels.C3, fuels.ValveAmplitude, fuels.ValveFrequency, fuels.ValveOriginMw }.All(all => Match(all, fuels.Start, 1))
            && Match(fuels.Emissions, fuels.Start, terms) && Match(zones.FromMw, zones.Start, 1) && Match(zones.ToMw, zones.Start, 1)
            && Enumerable.Range(0, site.Count).All(at => first.MostMw(at) == second.MostMw(at) && (site.Problem.CostFactor?[a]?[at] ?? 1) == (site.Problem.CostFactor?[b]?[at] ?? 1));

        bool Match(double[] all, int[] start, int each) => all.AsSpan((start[a] * each)..(start[a + 1] * each)).SequenceEqual(all.AsSpan((start[b] * each)..(start[b + 1] * each)));
        static bool IsWithinLimits(UnitRules unit) => unit.Reach(0) == (unit.MinMw, unit.MostMw(0)) || unit.IsOut(0);
    }
}
