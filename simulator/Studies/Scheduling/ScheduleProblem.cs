using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Scheduling;

/// <summary>A fleet and the demands of consecutive intervals, with the window that each unit can reach in each.</summary>
internal sealed class ScheduleProblem
{
    /// <summary>Sums of ramps round, so the search allows this much. The finished schedule does not.</summary>
    public const double RampSlackMw = 1e-10;

    private readonly Objective[] objectives;
    private readonly DispatchProblem[] reach;

    /// <exception cref="ArgumentException">The objective or its price does not suit the fleet.</exception>
    public ScheduleProblem(Fleet fleet, double[] demandsMw, double intervalMinutes, double reserveMw, SolverOptions options)
    {
        ObjectiveRule rule = ObjectiveRule.Parse(fleet, options.Objective, options.EmissionPrice, out string error) ?? throw new ArgumentException(error);
        (Fleet, DemandsMw, ReserveMw, Hours, Count) = (fleet, demandsMw, reserveMw, intervalMinutes / 60, demandsMw.Length);
        IsLoss = options.Objective == "loss";
        UpMw = [.. fleet.RampUpMwPerH.Select(rate => rate * Hours)];
        DownMw = [.. fleet.RampDownMwPerH.Select(rate => rate * Hours)];
        Corners = [.. Enumerable.Range(0, Units).Select(unit => UnitCorners.Find(this, unit))];
        objectives = new Objective[Count];
        reach = new DispatchProblem[Count];
        var known = new Dictionary<string, Objective>();
        var plain = new Objective(fleet);
        for (int at = 0; at < Count; at++)
        {
            reach[at] = Reach(at == 0 ? null : reach[at - 1]);
            rule.Fill(plain, demandsMw[at], null);
            string key = rule.DependsOnDemand ? string.Join(' ', rule.PriceFactors) : "";
            objectives[at] = known.TryGetValue(key, out Objective? same) ? same : known[key] = IntervalObjective.SumOverUnits(plain, fleet);
        }
    }

    public Fleet Fleet { get; }

    public double[] DemandsMw { get; }

    public double ReserveMw { get; }

    /// <summary>The length of one interval.</summary>
    public double Hours { get; }

    /// <summary>How many intervals there are.</summary>
    public int Count { get; private set; }

    public int Units => Fleet.UnitCount;

    public bool IsLoss { get; }

    /// <summary>How far each unit can rise in one interval.</summary>
    public double[] UpMw { get; }

    public double[] DownMw { get; }

    /// <summary>Each unit's <see cref="UnitCorners"/>.</summary>
    public double[][] Corners { get; }

    /// <summary>A unit whose ramp reaches no allowed output in the first interval; null if there is none.</summary>
    public string? StrandedUnit => Fleet.Ids.Where((_, unit) => reach[0].IsStranded(unit)).FirstOrDefault();

    /// <summary>The same problem, cut off after that many intervals.</summary>
    public ScheduleProblem First(int count)
    {
        var shorter = (ScheduleProblem)MemberwiseClone();
        shorter.Count = count;
        return shorter;
    }

    public Objective ObjectiveAt(int at) => objectives[at];

    public double LowMw(int at, int unit) => reach[at].LowMw[unit];

    public double HighMw(int at, int unit) => reach[at].HighMw[unit];

    /// <summary>True while a unit is still on its way from an initial output that is not allowed.</summary>
    public bool IsHeld(int at, int unit) => reach[at].Role[unit] == UnitRole.Held;

    public double UnitReserveMw(int at, int unit, double outputMw) => reach[at].UnitReserveMw(unit, outputMw);

    public double ReserveDeficitMw(int at, double[] outputsMw) => reach[at].ReserveDeficitMw(outputsMw);

    /// <summary>Negative for a surplus.</summary>
    public double ShortfallMw(int at, double[] outputsMw) => DemandsMw[at] + Fleet.LossMw(outputsMw) - outputsMw.Sum();

    /// <summary>The height of a unit's valve ripple in the objective; 0 without one.</summary>
    public double Ripple(int unit) => objectives[0].FuelWeight[unit] * Fleet.Fuels.ValveAmplitude[Fleet.Fuels.Start[unit]..Fleet.Fuels.Start[unit + 1]].Max();

    /// <summary>True if the unit's objective is one curve without corners.</summary>
    public bool IsSmooth(int unit) => IsLoss || (Fleet.Fuels.Start[unit + 1] == Fleet.Fuels.Start[unit] + 1 && Ripple(unit) == 0);

    /// <summary>What turns the units' values into the objective: the loss is generation less demand.</summary>
    public double Offset(int at) => IsLoss ? -DemandsMw[at] : 0;

    public Step Judge(int at, double[] outputsMw)
    {
        double value = Offset(at);
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            value += objectives[at].UnitValue(unit, outputsMw[unit]);
        }

        return new Step(outputsMw, value, Step.Miss(ShortfallMw(at, outputsMw)) + Step.Miss(ReserveDeficitMw(at, outputsMw)));
    }

    public bool CanRamp(int unit, double fromMw, double toMw) => toMw - fromMw <= UpMw[unit] + RampSlackMw && fromMw - toMw <= DownMw[unit] + RampSlackMw;

    public bool CanRamp(double[] fromMw, double[] toMw)
    {
        for (int unit = 0; unit < fromMw.Length; unit++)
        {
            if (!CanRamp(unit, fromMw[unit], toMw[unit]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The windows soon stop growing, and from then on all intervals share one set.</summary>
    private DispatchProblem Reach(DispatchProblem? before)
    {
        var now = new DispatchProblem(Fleet) { ReserveMw = ReserveMw };
        for (int unit = 0; unit < Units; unit++)
        {
            if (before is null ? Fleet.HasInitial[unit] : before.Role[unit] == UnitRole.Held)
            {
                now.FreeWithinReach(unit, before?.LowMw[unit] ?? Fleet.InitialMw[unit], Hours);
            }
            else if (before is not null)
            {
                now.Free(unit, Math.Max(Fleet.MinMw[unit], before.LowMw[unit] - DownMw[unit]), Math.Min(Fleet.MaxMw[unit], before.HighMw[unit] + UpMw[unit]));
            }
        }

        return before is not null && now.LowMw.SequenceEqual(before.LowMw) && now.HighMw.SequenceEqual(before.HighMw) && now.Role.SequenceEqual(before.Role) ? before : now;
    }
}
